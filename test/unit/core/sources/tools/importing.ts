import { join } from 'node:path';
import { applyEdits } from '../../../../../src/core/model/text/applyEdits';
import { splitLines, textIn } from '../../../../../src/core/model/text/lines';
import { importReport } from '../../../../../src/node/reports/importReport';
import { folderWith, pathFrom } from '../../../../support/disk';
import { mark } from '../../../../support/notation';

export const bytesOf = (report) =>
  report instanceof Uint8Array ? report : Buffer.from(typeof report === 'string' ? report : JSON.stringify(report));

export const requestFor = (root, source, more = {}) => ({
  source,
  roots: [root],
  pathMappings: [],
  encoding: 'utf8',
  ...more,
});

export const importOutput = (root, report, more = {}) =>
  importReport(requestFor(root, { output: bytesOf(report), name: 'check' }, more));

export const importFile = (root, name, more = {}) => importReport(requestFor(root, { file: join(root, name) }, more));

/** The findings of a report whose files do not exist. */
export const findingsOf = async (report, more = {}) => (await importOutput(folderWith({}), report, more)).unresolved;

/** The text of the one file, with the first finding marked. */
export async function marked(report, name, content, more = {}) {
  const [file] = (await importOutput(folderWith({ [name]: content }), report, more)).files;
  return mark(file.text, file.findings[0].range);
}

/** "path code «text»" for each finding. */
export const covered = (root, { files }) =>
  files.flatMap(({ path, text, findings }) =>
    findings.map(
      ({ range, attributes }) =>
        `${pathFrom(root, path)} ${attributes.code ?? '-'} «${textIn(splitLines(text), range)}»`,
    ),
  );

export const fixed = (file, fix) => fix.refusal ?? applyEdits(file.text, fix.edits);

export const sarif = (results, run = {}) => ({
  version: '2.1.0',
  runs: [{ tool: { driver: { name: 'Lint' } }, results, ...run }],
});

export const at = (uri, region?, artifact = {}) => ({
  physicalLocation: { artifactLocation: { uri, ...artifact }, region },
});

export const result = (location, more = {}) => ({
  ruleId: 'R',
  message: { text: 'm' },
  locations: [location],
  ...more,
});
