import type { Plan } from '@netplan/graph';
import type { ComponentChildren, JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { sharedSolver } from '../solver/client';
import { type Problem, problemsOf } from '../solver/refusal';
import { Problems, Warnings } from './feedback';
import { filenameOf, saveFile } from './save-file';

const FORMATS = { xml: 'MS Project XML', xlsx: 'Excel workbook', csv: 'CSV', json: 'JSON' };

export function Stat({ label, value, note }: { label: string; value: string; note?: ComponentChildren }): JSX.Element {
  return (
    <div class="stat">
      <dt>{label}</dt>
      <dd>{value}</dd>
      {note && <dd class="note">{note}</dd>}
    </div>
  );
}

interface HeadlineProps {
  /** The view's figures. */
  children: ComponentChildren;
  actions?: ComponentChildren;
  /** The plan with the view's answer written into it. */
  result?: () => Plan | Promise<Plan>;
}

/** The top of a view: its answer in figures, and that answer as a file. */
export function Headline({ children, actions, result }: HeadlineProps): JSX.Element {
  const menu = useRef<HTMLDetailsElement>(null);
  const [saved, setSaved] = useState<{ warnings?: string[]; problems?: Problem[] }>({});

  function closeMenu(): void {
    menu.current?.removeAttribute('open');
    menu.current?.querySelector('summary')?.focus();
  }

  async function download(makePlan: () => Plan | Promise<Plan>, extension: string): Promise<void> {
    closeMenu();
    try {
      const plan = await makePlan();
      const filename = filenameOf(plan.name ?? '', extension);
      const { bytes, warnings } = await sharedSolver.run('files', 'write', plan, filename);
      saveFile(filename, bytes);
      setSaved({ warnings: warnings.map((warning) => `${filename}: ${warning}`) });
    } catch (error) {
      setSaved({ problems: problemsOf(error) });
    }
  }

  return (
    <>
      <div class="headline">
        <dl>{children}</dl>
        <div class="actions">
          {actions}
          {result && (
            <details class="menu" ref={menu} onKeyDown={({ key }) => key === 'Escape' && closeMenu()}>
              <summary class="button">Download</summary>
              <div>
                {Object.entries(FORMATS).map(([extension, title]) => (
                  <button key={extension} type="button" onClick={() => download(result, extension)}>
                    {title} <small>.{extension}</small>
                  </button>
                ))}
              </div>
            </details>
          )}
        </div>
      </div>
      {saved.problems && <Problems title="The file could not be written" problems={saved.problems} />}
      <Warnings warnings={saved.warnings ?? []} />
    </>
  );
}
