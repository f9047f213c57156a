import { fieldTexts } from '../../src/layout/field-text';
import { describeShortfall } from '../../src/layout/fit';
import { sizeHint } from '../../src/layout/size-hints';
import type { Pane } from './pane';

export interface Notice {
  severity: 'error' | 'warning' | 'info';
  message: string;
  remedy?: { label: string; apply: () => unknown };
}

/** What the user should know about the picture, most pressing first. */
export function noticesOf(pane: Pane): Notice[] {
  const problem = pane.problem.value;
  const retry = { label: 'Try again', apply: () => pane.open() };
  const ruleError = pane.file.value?.ruleError;
  const notices: Notice[] = [];
  if (problem) notices.push({ severity: 'error', message: problem.message, remedy: problem.field ? undefined : retry });
  if (ruleError) notices.push({ severity: 'error', message: ruleError, remedy: retry });
  const picture = pane.current.value;
  if (!picture) return notices;

  const { layout, info } = picture;
  const hint = sizeHint(layout, info.sequence.bytes);
  if (hint) {
    const apply = (): void => {
      pane.form.edit(fieldTexts(hint.changes));
    };
    const label = Object.keys(hint.changes).length > 1 ? 'Use these' : `Use ${hint.changes.stride}`;
    notices.push({ severity: 'warning', message: hint.message, remedy: { label, apply } });
  }
  const rows = Math.min(...info.coverage.map(coverage => coverage.rows));
  if (rows < layout.height) {
    const message = `The frame is ${describeShortfall(layout, info.lackingBytes, rows)}. Stripes mark what is missing.`;
    notices.push({ severity: 'warning', message });
  }
  if (layout.inference) notices.push({ severity: 'info', message: layout.inference });
  return notices;
}
