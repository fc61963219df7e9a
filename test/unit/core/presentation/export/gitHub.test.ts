import assert from 'node:assert/strict';
import { rangeOf } from '../../../../../src/core/model/text/range';
import { toWorkflowCommands } from '../../../../../src/core/presentation/export/gitHubAnnotations';
import { toSarif } from '../../../../../src/core/presentation/export/sarif';
import { readReport } from '../../../../../src/core/sources/tools/reading/readReport';
import { at, draft, load, newStore, ROOT } from '../../../../support/core';

const RULE = {
  id: 'no-var',
  pattern: 'var (\\w+)',
  message: 'Declare $1 with let',
  fix: { label: 'Use let', replace: '' },
};
const { registry } = load({ rules: [RULE] });
const checkout = (lines = []) => ({ tops: new Map([[ROOT, 'file://']]), linesOf: () => lines });

function markersOf(drafts, path = 'a.ts', owner = 'report:lint') {
  const store = newStore();
  return drafts.map((each) => store.create(owner, at(path), each));
}

describe('Workflow commands', () => {
  const commandFor = (each, path?) => toWorkflowCommands(markersOf([each], path), registry, checkout());

  it('escape what would end a property, a message or the line', () =>
    assert.equal(
      commandFor(draft('5%, a:\r\n::error::b', { severity: 'warning', source: 'x', code: 'a::b,c' }), 'a%2C%25.ts'),
      '::warning file=project/a%2C%25.ts,line=1,endLine=1,col=1,endColumn=2,title=x(a%3A%3Ab%2Cc)::5%25, a:%0D%0A::error::b\n',
    ));

  it('have no columns across lines, and no file for a folder that is the top', () => {
    const task = { ...draft('m', { type: 'task' }), range: rangeOf(1, 5, 2, 1) };
    assert.equal(commandFor(task), '::notice file=project/a.ts,line=2,endLine=3,title=Task::m\n');
    const lost = { type: 'problem', attributes: { message: 'm', severity: 'error', location: 'b.c:1' } };
    const alone = { ...checkout(), tops: new Map() };
    assert.equal(toWorkflowCommands(markersOf([lost], ''), registry, alone), '::error title=Problem::b.c:1: m\n');
  });
});

describe('SARIF for code scanning', () => {
  const runOf = (markers, lines?) => JSON.parse(toSarif(markers, registry, '1', checkout(lines))).runs[0];
  const fingerprints = (lines, marked) =>
    runOf(markersOf(marked.map((line) => draft('m', { line }))), lines).results.map(
      ({ partialFingerprints }) => partialFingerprints['markerWorkbench/v1'],
    );

  it('has fingerprints that tell equal problems apart, and survive moves and neighbours', () => {
    const before = fingerprints(['a', 'a', 'b'], [0, 1, 2]);
    assert.equal(new Set(before).size, 3);
    assert.deepEqual(fingerprints(['new', '', '  b', 'a', 'a'], [3, 4, 2, 0]).slice(0, 3), before);
    assert.deepEqual(fingerprints(['a', 'a', 'b'], [2, 1, 0]), before.toReversed());
  });

  it("leaves primaryLocationLineHash to GitHub's upload action", () => {
    const [{ partialFingerprints }] = runOf(markersOf([draft('m')]), ['a']).results;
    assert.deepEqual(Object.keys(partialFingerprints), ['markerWorkbench/v1']);
  });

  it("does not give a cell's line as a line of its notebook", () => {
    const [{ message, locations }] = runOf(markersOf([draft('m', { line: 1 })], 'a.ipynb/#cell00004')).results;
    const { artifactLocation, region } = locations[0].physicalLocation;
    assert.deepEqual(
      [message.text, artifactLocation.uri, region.startLine],
      ['cell 4, line 2: m', 'project/a.ipynb', 1],
    );
  });

  it('describes a rule of markers.json from its declaration', () => {
    const found = draft('Declare x with let', { severity: 'error', code: 'no-var', helpUrl: 'https://example.com/r' });
    const [rule] = runOf(markersOf([found], 'a.ts', 'scan')).tool.driver.rules;
    assert.deepEqual(
      [rule.shortDescription.text, rule.helpUri, rule.defaultConfiguration.level, rule.help.text],
      [
        'Declare … with let',
        'https://example.com/r',
        'error',
        'Declare … with let. The rule no-var of markers.json marks /var (\\w+)/. Fix: Use let.\n\nSee https://example.com/r',
      ],
    );
  });

  it("does not title all of a tool's findings with the message of one", () => {
    const found = ['a is unused', 'b is unused'].map((message) => draft(message, { source: 'flake8', code: 'F401' }));
    const [{ shortDescription, fullDescription }] = runOf(markersOf(found)).tool.driver.rules;
    assert.deepEqual(
      [shortDescription.text, fullDescription.text],
      ['F401 from flake8', 'F401 from flake8, such as: a is unused'],
    );
  });

  it('keeps to the limits on lengths', () => {
    const found = ['1', '2'].map((end) => draft('m'.repeat(5000), { code: 'c'.repeat(300) + end }));
    assert.deepEqual(
      runOf(markersOf(found)).tool.driver.rules.map((rule) => [rule.id.length, rule.fullDescription.text.length]),
      Array(2).fill([255, 1000]),
    );
  });

  it('gives a whole file a region, which reads back as none', () => {
    const log = toSarif(markersOf([{ ...draft('m'), range: undefined }]), registry, '1', checkout());
    assert.equal(JSON.parse(log).runs[0].results[0].locations[0].physicalLocation.region.startLine, 1);
    assert.equal(readReport(log, { name: 'a.sarif', isOutput: false }).findings[0].place.span, undefined);
  });
});
