// One pass over JSON text that builds nothing, so that a file past the limits is refused before it costs memory.
import { LIMITS } from '@netplan/graph/internal/core';
import { checkLimit, FILE_LIMITS } from '../input/limits';

const [QUOTE, BACKSLASH, COLON, COMMA, SLASH, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Array.from(
  '"\\:,/[]{}',
  (character) => character.charCodeAt(0),
);
const COMMENT = /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|\//y;
/** The depths of a plan's `tasks`, of a task, and of its `after`. */
const [TASKS, TASK, LINKS] = [2, 3, 4];

function endOfString(text: string, opening: number): number {
  let at = opening + 1;
  while (at < text.length && text.charCodeAt(at) !== QUOTE) at += text.charCodeAt(at) === BACKSLASH ? 2 : 1;
  return at;
}

/** Returns the number of names in the text, which is that of the colons outside strings and comments. */
export function surveyJson(text: string): number {
  let [names, values, containers, tasks, links, depth, lastString] = [0, 0, 0, 0, 0, 0, 0];
  let [isInTasks, isInLinks] = [false, false];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) {
      lastString = at;
      at = endOfString(text, at);
    } else if (code === COLON) names++;
    else if (code === COMMA) {
      checkLimit(++values, FILE_LIMITS.cells, 'values');
      if (depth === LINKS && isInLinks) checkLimit(++links, LIMITS.links, 'links');
    } else if (code === OPEN_LIST || code === OPEN_OBJECT) {
      checkLimit(++depth, FILE_LIMITS.nesting, 'levels of nesting');
      checkLimit(++containers, FILE_LIMITS.objects, 'objects and lists');
      if (depth === TASKS) isInTasks = text.startsWith('"tasks"', lastString);
      else if (depth === TASK && isInTasks) checkLimit(++tasks, FILE_LIMITS.tasks, 'tasks');
      else if (depth === LINKS) isInLinks = isInTasks && text.startsWith('"after"', lastString);
    } else if (code === CLOSE_LIST || code === CLOSE_OBJECT) depth--;
    else if (code === SLASH) {
      COMMENT.lastIndex = at;
      COMMENT.test(text);
      at = COMMENT.lastIndex - 1;
    }
  }
  return names;
}
