import fc from 'fast-check';
import assert from 'node:assert/strict';
import { truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { compareRanges, rangeOf } from '../../../../../src/core/model/text/range';
import { ReportError } from '../../../../../src/core/sources/tools/importedReport';
import { folderWith } from '../../../../support/disk';
import { at, bytesOf, findingsOf, importFile, importOutput, result, sarif } from './importing';

const outcomeOf = (name, content) =>
  importFile(folderWith({ [name]: content }), name).then(
    ({ unresolved }) => `${unresolved.length} findings`,
    (error) => `${error.isUnknownFormat ? 'unknown: ' : ''}${error.message}`,
  );
const gives = (name, content, expected) =>
  it(`${name}: ${JSON.stringify(content.slice(0, 50))}`, async () =>
    assert.match(await outcomeOf(name, content), expected));

const region = { startLine: 1, startColumn: 2, endColumn: 3, snippet: { text: 'a' } };
const fixes = [
  {
    artifactChanges: [
      { artifactLocation: { uri: 'a' }, replacements: [{ deletedRegion: { byteOffset: 1, byteLength: 2 } }] },
    ],
  },
];
const JSON_REPORTS = [
  sarif([result(at('a', region, { uriBaseId: 'B' }), { ruleIndex: 0, fixes })], {
    originalUriBaseIds: { B: { uri: './' } },
  }),
  [
    {
      filePath: 'a',
      source: 'abc',
      messages: [{ line: 1, column: 2, endLine: 1, endColumn: 3, fix: { range: [0, 1], text: '' } }],
    },
  ],
  [
    {
      description: 'd',
      check_name: 'c',
      location: { path: 'a', positions: { begin: { offset: 1 }, end: { offset: 2 } } },
    },
  ],
];
const DOCUMENTS = [
  ...JSON_REPORTS.map((report) => JSON.stringify(report)),
  '<?xml version="1.0"?>\n<checkstyle><!-- c --><file name="a"><error line="1" column="2" message="&lt;"/></file></checkstyle>',
  '<pmd><file name="a"><violation beginline="1" endline="2"><![CDATA[m]]></violation></file></pmd>',
  '<testsuite><testcase name="t"><failure>at p.A.f(A.java:1)</failure></testcase></testsuite>',
  '<results><errors><error id="i" msg="\\012"><location file="a" line="1" column="2"/></error></errors></results>',
  '<BugCollection><BugInstance type="T"><SourceLine sourcepath="a" start="1"/></BugInstance></BugCollection>',
];
const LOG =
  "make: Entering directory '/b'\na:1:2: error: m [-Wx]\n ^\na:2: note: n\na(1,2): error TS1: m\n[ERROR] a:[1,2] m";

describe('A bad report', () => {
  gives('a.json', '[\n{"filePath": "a", "mess', /^The JSON is cut off \(line 2, column 24\)/);
  gives('a.json', '{"runs": [\n  {} {}]}', /^The JSON is malformed: comma expected \(line 2, column 6\)/);
  gives('a.json', '{runs: []}', /^The JSON is malformed: invalid symbol \(line 1, column 2\)/);
  gives('a.json', '[]\n"rest"}]', /^There is more text .*line 2/);
  gives('a.xml', '<pmd>\n<file name="a">', /^The XML is cut off \(line 2/);
  gives('a.xml', '<pmd>\n<file></fil></pmd>', /^The XML is malformed: .*line 2/);
  gives('a.xml', '<pmd>\n<file>\n</pmd>', /^The XML is malformed: .*line 3/);
  gives('a.xml', '<!DOCTYPE pmd [\n<!ENTITY a SYSTEM "a.txt">]><pmd>&a;</pmd>', /^The XML declares an entity.*line 2/);
  gives('a.xml', '<a>'.repeat(100_000), /^The XML is nested more than 200 levels/);
  gives('a.json', '['.repeat(100_000), /^The JSON is nested more than 200 levels/);
  gives('a.sarif', '{"version":"1.0.0","runs":[{"tool":{}}]}', /^It is SARIF 1.0.0/);
  gives('a.sarif', '{"version":"2.1.0","runs":[{"results":5}]}', /runs\[0\].results is not a list/);
  gives('a.sarif', '', /^It is empty/);
  gives('a.json', '{"name": "a"}', /^unknown: It is JSON/);
  gives('a.xml', '<project/>', /^unknown: It is XML with the root "project"/);
  gives('a.txt', 'Please make sure that it is compiled.', /^unknown: It is text/);
  gives('a.log', '', /^0 findings/);
  gives('a.log', 'gcc -c a.c\n', /^0 findings/);
  gives('a.json', '[]', /^0 findings/);

  describe('is one whose tool failed', () => {
    const ran = (invocation, results = []) => JSON.stringify(sarif(results, { invocations: [invocation] }));
    const error = { level: 'error', message: { text: 'No rules' } };
    const inOneFile = { ...error, locations: [at('a')] };
    gives('bare.sarif', ran({ executionSuccessful: false }), /^Lint failed with no finding\.$/);
    gives(
      'said.sarif',
      ran({ executionSuccessful: false, toolConfigurationNotifications: [{}, error] }),
      /: No rules$/,
    );
    gives('error.sarif', ran({ executionSuccessful: true, toolExecutionNotifications: [error] }), /: No rules$/);
    gives('banner.log', `> lint\n${ran({ executionSuccessful: false })}`, /^Lint failed/);
    gives('file.sarif', ran({ executionSuccessful: true, toolExecutionNotifications: [inOneFile, {}] }), /^1 findings/);
    gives('partial.sarif', ran({ executionSuccessful: false }, [result(at('a'))]), /^1 findings/);
    gives(
      'a.log',
      '> a@1 build\n> tsc\nerror TS2688: No types.\n  Why',
      /^The build failed .*: error TS2688: No types\.$/,
    );
    gives('a.log', '\x1b[91merror\x1b[0m TS18003: No inputs', /: error TS18003: No inputs$/);
    gives('a.log', 'packages/web build: error TS5083: No file', /error TS5083: No file$/);
    gives('a.log', 'cc1: fatal error: a.c: No such file', /: cc1: fatal error: a\.c: No such file$/);
    gives('a.log', 'make: *** [a] Error 1\ncollect2: error: ld returned 1', /: collect2: error: ld returned 1$/);
    gives('a.log', 'LINK : fatal error LNK1104: no a.lib', /LNK1104: no a\.lib$/);
    gives('a.log', 'make: *** No rule to make target', /No rule to make target$/);
    gives('a.log', '[INFO] a\n[ERROR] Failed to execute goal b', /: Failed to execute goal b$/);
    gives('a.log', 'error TS2688: No types.\na.ts(1,1): error TS1: m', /^1 findings/);
    gives('a.log', 'gcc -c error.c\nError: expected by a test\nmake: [a] Error 1 (ignored)', /^0 findings/);
  });

  it('is refused by its size', async () => {
    const root = folderWith({ a: '' });
    truncateSync(join(root, 'a'), 257 * 2 ** 20);
    await assert.rejects(importFile(root, 'a'), /larger than the limit of 256 MB/);
  });
  it('may be missing', () => assert.rejects(importFile(folderWith({}), 'a'), /It does not exist/));
  it('is cut off after a banner too', () => assert.rejects(findingsOf('> lint\n[{"filePath":"a"'), /cut off \(line 2/));

  it('is an error wherever it is cut off', async () => {
    const root = folderWith({});
    for (const document of DOCUMENTS) {
      for (let length = 1; length < document.length; length++) {
        writeFileSync(join(root, 'report'), document.slice(0, length));
        await assert.rejects(importFile(root, 'report'), /cut off/, document.slice(0, length));
      }
    }
  });

  it('may be one endless line', async () => {
    for (const piece of [' ', ':1', 'a.b', '(1', '[a] ', '1>', '\x1b[', '\n']) {
      const line = piece.repeat(200_000);
      assert.equal((await findingsOf(`a:1: error: m\nx${line}`)).length, 1);
      assert.equal(
        (await findingsOf(`<testsuite><testcase><failure>${line}</failure></testcase></testsuite>`)).length,
        1,
      );
    }
  });

  describe('gives findings or a ReportError', () => {
    async function check(report) {
      const { files } = await importOutput(root, bytesOf(report)).catch((error) => {
        if (error instanceof ReportError) return { files: [] };
        throw error;
      });
      for (const { range = rangeOf(0, 0, 0, 0) } of files.flatMap(({ findings }) => findings)) {
        assert.ok(Object.values(range).every((number) => Number.isInteger(number) && number >= 0));
        assert.ok(compareRanges(range, rangeOf(range.endLine, range.endColumn, range.endLine, range.endColumn)) <= 0);
      }
    }
    const root = folderWith({ a: '\ta😀c\r\nd' });
    const options = { seed: 7, numRuns: 1500 };

    it('for damaged text', () => {
      const piece = fc.oneof(
        fc.constantFrom(...'<>"&[]{}:\n\\-09\0', '__proto__', '<!', '99999999999999999999'),
        fc.string(),
      );
      const damages = fc.array(fc.tuple(fc.nat(), fc.nat(3), piece), { maxLength: 3 });
      const damage = (text, [at, length, inserted]) =>
        text.slice(0, at % text.length) + inserted + text.slice((at % text.length) + length);
      return fc.assert(
        fc.asyncProperty(fc.constantFrom(...DOCUMENTS, LOG), damages, (text, all) => check(all.reduce(damage, text))),
        options,
      );
    });

    it('for fields of any type', () => {
      const value = fc.oneof(fc.integer({ min: -2, max: 9 }), fc.jsonValue({ maxDepth: 2 }));
      const swap = (report, index, other) => JSON.stringify(report, (_, own) => (index-- === 0 ? other : own));
      return fc.assert(
        fc.asyncProperty(fc.constantFrom(...JSON_REPORTS), fc.nat(45), value, (...args) => check(swap(...args))),
        options,
      );
    });

    it('for any bytes', () => fc.assert(fc.asyncProperty(fc.uint8Array(), check), { ...options, numRuns: 300 }));
  });
});
