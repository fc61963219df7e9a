import type { DetectedCheck } from '../../core/tools/detection/detectedCheck';
import { checksOf } from '../../core/tools/detection/detection';
import type { CheckDeclaration } from '../../core/declarations/reportSchema';
import { surveyOf } from './survey';

/** The tools that a folder is configured for, apart from those that a declared check already runs. It runs nothing. */
export async function detectChecks(root: string, declared: readonly CheckDeclaration[]): Promise<DetectedCheck[]> {
  return checksOf(await surveyOf(root), declared);
}
