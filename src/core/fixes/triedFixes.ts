import type { Safety } from '../model/markers/marker';
import type { ReportedFinding } from '../sources/tools/importedReport';
import { fixLabel, unsafeLabel } from '../sources/tools/reading/readerShorthands';
import type { Run, TextsByPath } from '../sources/tools/run';
import { findingsByFile, followFindings, ruleCodeOf, wholeFilesOf, type ToolSandbox } from './toolSandbox';

/** For a tool that does not say what it can fix: runs its fixer on a copy, and marks what disappears as fixable. */
export async function withTriedFixes(run: Run, tool: ToolSandbox): Promise<Run> {
  const { report } = run;
  const { fix } = tool.check;
  if (!report || !fix?.unstated) return run;
  const files = wholeFilesOf(report).filter(({ text, findings }) => text !== undefined && findings.length > 0);
  const texts = new Map(files.map(({ path, text = '' }) => [path, text]));
  const safeties = new Map<ReportedFinding, Safety>();

  const tryOut = async (safety: Safety, options: readonly string[]): Promise<void> => {
    // A fixer that makes one pass leaves the inner of two nested problems.
    const once = changedAmong(await tool.fix(texts, options), texts);
    if (once.size === 0) return;
    const fixed = await tool.fix(once, options);
    const left = findingsByFile(await tool.ask(fixed));
    for (const { path, text = '', findings } of files.filter((file) => fixed.has(file.path))) {
      const successors = followFindings([text, findings], [fixed.get(path) ?? '', left.get(path) ?? []]);
      for (const finding of findings)
        if (!successors.has(finding) && !safeties.has(finding)) safeties.set(finding, safety);
    }
  };
  try {
    if (texts.size > 0) await tryOut('safe', []);
    if (fix.unsafe && files.some(({ findings }) => findings.some((one) => !safeties.has(one))))
      await tryOut('unsafe', fix.unsafe);
  } catch {
    // The findings are still valid. The user sees the fixer's error when trying to fix them.
  }
  const marked = report.files.map((file) => ({
    ...file,
    findings: file.findings.map((finding) => withFix(finding, safeties.get(finding))),
  }));
  return { ...run, report: { ...report, files: marked } };
}

function changedAmong(now: TextsByPath, before: TextsByPath): TextsByPath {
  return new Map([...now].filter(([path, text]) => text !== before.get(path)));
}

function withFix(finding: ReportedFinding, safety: Safety | undefined): ReportedFinding {
  if (!safety || finding.fixes?.some((fix) => fix.safety)) return finding;
  const [own = { label: fixLabel(ruleCodeOf(finding)), edits: [] }, ...others] = finding.fixes ?? [];
  const label = safety === 'safe' ? own.label : unsafeLabel(own.label);
  return { ...finding, fixes: [{ label, safety, edits: own.edits }, ...others] };
}
