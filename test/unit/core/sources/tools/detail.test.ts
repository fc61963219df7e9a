import MarkdownIt from 'markdown-it';
import assert from 'node:assert/strict';
import { hasSameContent } from '../../../../../src/core/model/markers/draftMatching';
import { escapeMarkdown } from '../../../../../src/core/model/text/escaping';
import { toSarif } from '../../../../../src/core/presentation/export/sarif';
import { labelOfRelated, rowsOutsideFlows, stepsOf } from '../../../../../src/core/presentation/listings/relatedRows';
import { rulePageOf, ruleSummaryOf } from '../../../../../src/core/presentation/listings/ruleHelp';
import { draftOfFinding } from '../../../../../src/core/sources/tools/importedReport';
import { rulePacker, ruleUnpacker } from '../../../../../src/core/sources/tools/ruleTextPacking';
import { Order } from '../../../../../src/core/views/sortOrder';
import { repliesFor, reportFrom } from '../../../../../src/node/reports/protocol';
import { at as resourceAt, load, newStore } from '../../../../support/core';
import { folderWith } from '../../../../support/disk';
import { at, findingsOf, importOutput, result, sarif } from './importing';

const RULE = {
  id: 'R',
  shortDescription: { text: 'SQL injection' },
  fullDescription: { text: 'A query is built from input.' },
  help: { text: 'Use parameters.', markdown: '# Advice\r\nUse `parameters`.' },
  properties: { tags: ['security', 'cwe-89'], 'security-severity': '8.8' },
};
const TEXT = {
  summary: 'SQL injection',
  description: 'A query is built from input.',
  help: '# Advice\nUse `parameters`.',
};

const logOf = (rule, results = [result(at('a.c'))]) =>
  sarif(results, { tool: { driver: { name: 'Lint', rules: [{ id: 'R', ...rule }] } } });
const firstOf = async (rule) => (await findingsOf(logOf(rule)))[0];
const { registry } = load();
function markersOf(findings) {
  const store = newStore();
  const resourceOf = (path) => resourceAt(path.split(/[\\/]/).at(-1));
  return findings.map((finding) =>
    store.create('report:r', resourceAt('a.c'), draftOfFinding(finding, resourceAt('r.sarif'), resourceOf)),
  );
}

describe('The text of a SARIF rule', () => {
  it('reaches the marker', async () => assert.deepEqual(markersOf([await firstOf(RULE)])[0].details.rule, TEXT));

  it('says nothing twice, and is absent where there is none', async () => {
    const same = { text: 'Same' };
    assert.deepEqual((await firstOf({ shortDescription: same, fullDescription: same, help: same })).rule, {
      summary: 'Same',
    });
    assert.equal((await firstOf({ shortDescription: 3, help: { text: ' ' } })).rule, undefined);
  });

  it('takes its summary from the first sentence of a page', async () => {
    const { rule } = await firstOf({
      fullDescription: { text: '## What it does\nFinds e.g. unused\nimports. They cost.' },
    });
    assert.equal(rule.summary, 'Finds e.g. unused imports.');
  });

  it('is sent from the worker once, and shared again afterwards', async () => {
    const results = Array.from({ length: 2500 }, () => result(at('a.c')));
    const answers = [...repliesFor(await importOutput(folderWith({}), logOf(RULE, results)))];
    assert.ok(answers.length > 3);
    assert.equal(JSON.stringify(answers).split(TEXT.description).length, 2);
    const { unresolved } = await reportFrom({}, async () => structuredClone(answers.shift()));
    assert.deepEqual([...new Set(unresolved.map(({ rule }) => rule))], [TEXT]);
  });

  it('is stored once, beside findings with another rule or none', () => {
    const findings = [TEXT, undefined, { summary: 'Other' }, TEXT].map((rule) => ({
      attributes: {},
      ...(rule && { rule }),
    }));
    const stored = JSON.stringify(findings.map(rulePacker()));
    assert.equal(stored.split(TEXT.description).length, 2);
    assert.deepEqual(JSON.parse(stored).map(ruleUnpacker()), findings);
  });

  it('counts when a report is read again', () => {
    const draft = (rule, foundAt = 1) => ({ type: 'problem', attributes: {}, details: { rule, foundAt } });
    const others = [draft({ ...TEXT }), draft({ ...TEXT, help: 'New' }), draft(TEXT, 2), draft(undefined)];
    assert.deepEqual(
      others.map((other) => hasSameContent(draft(TEXT), other)),
      [true, false, false, false],
    );
  });

  it('is short in a tooltip, and does not repeat the message', () => {
    assert.deepEqual(ruleSummaryOf(TEXT, 'SQL injection here'), [TEXT.description, 'Use `parameters`.']);
    assert.deepEqual(ruleSummaryOf({ help: '**Read** [this](https://a.b/c) on a**b**c.' }, 'm'), [
      'Read this on a**b**c.',
    ]);
    assert.deepEqual(ruleSummaryOf({ summary: 'One.', description: 'One. Two.\n\nThree.', help: '```\nx\n```' }, 'm'), [
      'One. Two.',
    ]);
  });
});

describe('The page of a rule', () => {
  const HOSTILE = [
    '[run](command:workbench.action.quit) <command:workbench.action.quit> [a](COMMAND:x) [b](&#99;ommand:x)',
    '[c](javascript:alert(1)) [d](vscode://x/y) [e](file:///x) [f](data:text/html,x) [g](//example.invalid) [h][r]',
    '[r]: command:x',
    '![i](https://example.invalid/i.png) ![j][k] [t](https://example.invalid/"onclick="x "a\\" onclick=\\"x")',
    '[k]: https://example.invalid/k.png',
    '<img src="https://example.invalid/i.png" onerror="x"><script>x</script><a href="command:x">x</a>',
    '</section><style>@import "https://example.invalid"</style><meta http-equiv="refresh" content="0">',
    '```"><img src=x>\n<iframe src=x>\n```',
  ];
  const bodyOf = (rule, attributes = {}) =>
    rulePageOf({ attributes: { source: 'Lint', code: 'R', ...attributes }, details: { rule } }, MarkdownIt).split(
      /<\/?body>/,
    )[1];
  const HARMLESS = /^<(\/?(h1|p|br|section|pre|code|a)|(p|code) class="[^"]*"|a href="https:[^"]*"( title="[^"]*")?)>$/;
  const harmfulIn = (html) => (html.match(/<[^>]*>/g) ?? []).filter((tag) => !HARMLESS.test(tag));

  it('renders Markdown, and leaves plain text as it is', () => {
    const body = bodyOf({ ...TEXT, description: 'Call __init__ <first>' }, { securitySeverity: 8.8, tags: 'a, b' });
    for (const part of [
      '<h1>Advice</h1>',
      '<code>parameters</code>',
      '__init__ &lt;first&gt;',
      '8.8 (high)',
      'Tags: a, b',
    ])
      assert.ok(body.includes(part), part);
  });

  it('has no command, script or image from hostile text, and neither has the tooltip', () => {
    const lenient = new MarkdownIt({ html: true, linkify: false });
    for (const text of [...HOSTILE, HOSTILE.join('\n\n')]) {
      const rule = { summary: text, description: text, help: `# Help\n${text}` };
      assert.deepEqual(harmfulIn(bodyOf(rule, { code: text, tags: text, helpUrl: text })), []);
      assert.deepEqual(harmfulIn(lenient.render(ruleSummaryOf(rule, '').map(escapeMarkdown).join('  \n'))), []);
    }
  });

  it('is made of text that is meant to be slow', async () => {
    for (const piece of ['[', '*a ', '> ', '](', '`a``', '# \n', ' \n', '. ']) {
      const text = `**${piece.repeat(60_000)}x`;
      const { rule } = await firstOf({ fullDescription: { text } });
      assert.ok(bodyOf(rule).length > 0 && ruleSummaryOf(rule, '').length > 0);
    }
  });
});

describe('Tags and security severity', () => {
  const rated = (properties) => result(at('a.c'), { properties });
  const RESULTS = [
    rated({}),
    rated({ tags: ['new', 'security', 7], 'security-severity': 10 }),
    { ...rated({}), ruleId: 'S' },
  ];
  const ratingsOf = (list) => list.map(({ attributes }) => [attributes.tags, attributes.securitySeverity]);

  it('come from the rule and the result', async () =>
    assert.deepEqual(ratingsOf(await findingsOf(logOf(RULE, RESULTS))), [
      ['security, cwe-89', 8.8],
      ['security, cwe-89, new', 10],
      [undefined, undefined],
    ]));

  it('are left out where they make no sense', async () => {
    for (const score of ['', 'high', '11', -1, null, [5]])
      assert.deepEqual(ratingsOf([await firstOf({ properties: { tags: 'a', 'security-severity': score } })]), [
        [undefined, undefined],
      ]);
  });

  it('are fields, which sort the worst first', async () => {
    const { text, sortsBy } = registry.fields.get('securitySeverity');
    const order = new Order(sortsBy.map((read) => ({ read, direction: 1 })));
    const sorted = order.sort(markersOf(await findingsOf(logOf(RULE, RESULTS))));
    assert.deepEqual(sorted.map(text), ['10', '8.8', '']);
    assert.equal(registry.fields.get('tags').text(sorted[1]), 'security, cwe-89');
  });

  it('can be filtered by one tag, a score or a level', async () => {
    const markers = markersOf(await findingsOf(logOf(RULE, RESULTS)));
    const passing = (attributes) =>
      markers
        .map(load({ filters: [{ id: 'f', attributes }] }).registry.filters.get('f').accepts)
        .map(Number)
        .join('');
    const filters = [
      { tags: 'cwe-89' },
      { tags: 'new' },
      { tags: 'cwe' },
      { securitySeverity: 8.8 },
      { securitySeverity: 'critical' },
    ];
    assert.deepEqual(filters.map(passing), ['110', '010', '000', '100', '010']);
  });

  it('are kept by an export, with the text of the rule', async () => {
    const markers = markersOf(await findingsOf(logOf(RULE, RESULTS.slice(0, 2))));
    const log = toSarif(markers, registry, '1', { tops: new Map(), linesOf: () => [] });
    const [rule] = JSON.parse(log).runs[0].tool.driver.rules;
    assert.deepEqual(rule.properties, { tags: ['security', 'cwe-89', 'Lint'], 'security-severity': '10' });
    const again = await findingsOf(log);
    assert.deepEqual(again[0].rule, TEXT);
    assert.deepEqual(ratingsOf(again), [
      ['security, cwe-89, Lint', 8.8],
      ['security, cwe-89, Lint, new', 10],
    ]);
  });
});

describe('The flows of a SARIF result', () => {
  const place = (line, text?, file = 'a.c') => ({ ...at(file, { startLine: line }), message: text && { text } });
  const thread = (...locations) => ({ locations: locations.map((location) => ({ location })) });
  async function outline(more) {
    const report = await importOutput(folderWith({ 'a.c': 'a\nb\nc\n' }), sarif([result(place(3), more)]));
    const [marker] = markersOf(report.files[0].findings);
    const labels = (rows) => rows.map((row) => labelOfRelated(row, registry.folders));
    const flows = (marker.details.flows ?? []).map((flow) => [flow.title, ...labels(stepsOf(marker, flow))]);
    return {
      rows: [...labels(rowsOutsideFlows(marker)), ...flows],
      related: marker.details.related.map(({ message }) => message),
    };
  }

  it('are numbered apart from each other and from related locations, which still hold every step', async () => {
    const { rows, related } = await outline({
      relatedLocations: [place(1, 'declared')],
      codeFlows: [
        { message: { text: 'By the form' }, threadFlows: [thread(place(1, 'source'), place(2), place(3, 'sink'))] },
        { threadFlows: [{ id: 'main', ...thread(place(1, 'lock')) }, thread(place(9, 'wait', 'gone.c'))] },
      ],
      stacks: [{ frames: [{ location: place(2, 'caller') }] }],
    });
    assert.deepEqual(rows, [
      'declared',
      ['Code flow 1: By the form', '1. a.c:1 source', '2. a.c:2', '3. a.c:3 sink'],
      ['Code flow 2, thread main', '1. a.c:1 lock'],
      ['Code flow 2, thread 2', '1. gone.c:9: wait'],
      ['Stack', '1. a.c:2 caller'],
    ]);
    assert.deepEqual(related, ['declared', 'source', 'Related location', 'sink', 'lock', 'gone.c:9: wait', 'caller']);
  });

  it('leave out steps that say nothing, and flows without steps', async () => {
    const codeFlows = [
      { threadFlows: [thread({}, place(2, 'only'))] },
      { threadFlows: [thread({})] },
      { threadFlows: 1 },
    ];
    assert.deepEqual((await outline({ relatedLocations: [{}], codeFlows })).rows, [['Code flow 1', '1. a.c:2 only']]);
  });
});
