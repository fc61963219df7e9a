import type { DetectedCheck } from '../../core/checks/detectedCheck';
import { checksOf } from '../../core/checks/detection';
import type { CheckDeclaration } from '../../core/declarations/reportSchema';
import { surveyOf } from './survey';

/** The tools that a folder is configured for, apart from those that a declared check already runs. It runs nothing. */
export async function detectChecks(root: string, declared: readonly CheckDeclaration[]): Promise<DetectedCheck[]> {
  return checksOf(await surveyOf(root), declared);
}
