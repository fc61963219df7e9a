import type { CheckDeclaration } from '../../declarations/reportSchema';

/** One of a project's own tools, in one folder of it, as found from its configuration. */
export interface DetectedCheck {
  /** As people write it, such as "ESLint". */
  readonly title: string;
  /** The file that gave it away, relative to the workspace folder. */
  readonly evidence: string;
  /** Fit for markers.json: it holds no path of this machine. Its id is unique, and the same from run to run. */
  readonly declaration: CheckDeclaration;
  /** How to get the tool, if it is not installed. */
  readonly missing?: string | undefined;
}
