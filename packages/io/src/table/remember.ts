const MAX_REMEMBERED = 2000;

/** The same function, keeping its recent answers: a table repeats a few headers, units and crews many times. */
export function remembering<Answer>(read: (text: string) => Answer): (text: string) => Readonly<Answer> {
  const answers = new Map<string, Answer>();
  return (text) => {
    if (answers.has(text)) return answers.get(text) as Answer;
    if (answers.size >= MAX_REMEMBERED) answers.clear();
    const answer = read(text);
    answers.set(text, answer);
    return answer;
  };
}
