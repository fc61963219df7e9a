import iconv from 'iconv-lite';
import assert from 'node:assert/strict';
import { folderWith, pathFrom } from '../../../../support/disk';
import { at, findingsOf, importOutput, marked, result, sarif } from './importing';

const said = async (report, more = {}) =>
  (await findingsOf(report, more)).map(
    ({ attributes: a }) => `${a.location ?? '-'} ${a.severity} ${a.source} ${a.code ?? '-'}: ${a.message}`,
  );
const reads = (name, report, ...expected) => it(name, async () => assert.deepEqual(await said(report), expected));
const relatedIn = async (report) => (await findingsOf(report))[0].related.map(({ message }) => message);

const tool = (rules, extensions = []) => ({ tool: { driver: { name: 'Lint', rules }, extensions } });
const test = (attributes, body) => `<testsuite><testcase name="t" ${attributes}>${body}</testcase></testsuite>`;

// prettier-ignore
describe('Report readers', () => {
  describe('for SARIF', () => {
    reads('count only open failures', sarif([{ kind: 'pass' }, { kind: 'FAIL', ruleId: 'A' }, { baselineState: 'absent' }, { suppressions: [{}] }, { ruleId: 'B', suppressions: [] }]), '- warning Lint A: A', '- warning Lint B: B');
    reads('find a rule in an extension', sarif([{ rule: { index: 0, toolComponent: { index: 0 } }, message: { id: 'x', arguments: ['a'] } }], tool([{ id: 'D' }], [{ rules: [{ id: 'E', defaultConfiguration: { level: 'error' }, messageStrings: { x: { text: '{{{0}}} b' } } }] }])), '- error Lint E: {a} b');
    reads('halve braces, and leave what only looks like a link', sarif([{ message: { text: 'Use {{ a }}, \\[ and b[i](0)' } }]), '- warning Lint -: Use { a }, \\[ and b[i](0)');
    reads('reduce a link to a location that exists', sarif([{ message: { text: '[a\\[0\\]](1) b[i](0)' }, relatedLocations: [{ id: 1 }] }]), '- warning Lint -: a[0] b[i](0)');
    reads("undo CodeQL's escapes", sarif([{ message: { text: '{{a}} \\[b\\]' } }], { tool: { driver: { name: 'CodeQL' } } }), '- warning CodeQL -: {a} [b]');
    reads('find a rule by guid', sarif([{ rule: { guid: 'g' } }], tool([{ id: 'D', guid: 'g', shortDescription: { text: 'd' } }])), '- warning Lint D: d');
    reads('prefer an override to the default level', sarif([{ ruleId: 'D' }], { ...tool([{ id: 'D', defaultConfiguration: { level: 'error' } }]), invocations: [{ ruleConfigurationOverrides: [{ descriptor: { index: 0 }, configuration: { level: 'note' } }] }] }), '- info Lint D: D');
    reads('take a path from the artifacts', sarif([result(at(undefined, { startLine: 0 }, { index: 0 }))], { artifacts: [{ location: { uri: 'a%20b.c' } }] }), 'a%20b.c:0 warning Lint R: m');
    reads('read every run', { runs: [...sarif([{ ruleId: 'A' }]).runs, ...sarif([{ ruleId: 'B' }]).runs] }, '- warning Lint A: A', '- warning Lint B: B');
    it('keep related places and flows', async () => assert.deepEqual(await relatedIn(sarif([result(at('a'), { relatedLocations: [at('b', { startLine: 2 })], codeFlows: [{ threadFlows: [{ locations: [{ location: { ...at('c'), message: { text: 'source' } } }] }] }] })])), ['b:2', 'c: source']));
    it('keep only web links as help', async () => assert.deepEqual((await findingsOf(sarif([{ ruleIndex: 0 }, { ruleIndex: 1 }], tool([{ helpUri: 'https://example.com/a' }, { helpUri: 'command:x' }])))).map(({ attributes }) => attributes.helpUrl), ['https://example.com/a', undefined]));
  });

  describe('for XML', () => {
    reads('accept prefixes, single quotes and references', `<c:checkstyle xmlns:c='u'><c:file name='a'><c:error line='1' message='&#x41;&amp;lt;>'/><exception><![CDATA[<x>]]></exception></c:file></c:checkstyle>`, 'a:1 warning checkstyle -: A&lt;>', 'a error checkstyle unreadable-file: checkstyle could not check this file: <x>');
    reads('leave CDATA as it is', '<pmd><file name="a"><violation beginline="1" priority="1" rule="R">\n<![CDATA[&lt;]]>\n</violation></file><suppressedviolation/></pmd>', 'a:1 error pmd R: &lt;');
    reads('never load a DTD', '<!DOCTYPE pmd SYSTEM "absent.dtd"><pmd><file name="a"><violation>x</violation></file></pmd>', 'a warning pmd -: x');
    reads('honour a declared encoding', iconv.encode('<?xml version="1.0" encoding="ISO-8859-2"?><results><error id="i" msg="ž"/></results>', 'iso88592'), '- warning cppcheck i: ž');
    reads("undo Cppcheck's escapes", '<results><error id="i" severity="style" msg="&amp;#039;\\303\\251&amp;#039;\\012b"/></results>', "- info cppcheck i: 'é'\nb");
    reads("prefer SpotBugs' method to its class", '<BugCollection><BugInstance type="T"><Class><SourceLine sourcepath="A.java" start="1"/></Class><Method><SourceLine sourcepath="A.java" start="5"/></Method><SourceLine sourcepath="A.java"/></BugInstance></BugCollection>', 'A.java:5 warning spotbugs T: T');
    reads('count each JUnit failure', test('', '<flakyFailure/><failure>no\n    at f (C:\\a.js:3:1)</failure><error message="b"/>'), 'C:\\a.js:3 error junit t: t: no', '- error junit t: t: b');
  });

  describe('for JSON', () => {
    reads('skip what is no issue', [{ type: 'measurement' }, { description: 'd', check_name: '', location: { path: '', lines: { begin: 0 } } }], '- warning codequality -: d');
    reads('accept UTF-16', iconv.encode('[{"filePath":"é","messages":[{"severity":2,"message":"m"}]}]', 'utf16le', { addBOM: true }), 'é error eslint -: m');
    reads('drop colours', [{ filePath: 'a', messages: [{ message: '\x1b[32mm\x1b[0m' }] }], 'a warning eslint -: m');
    reads('survive a stray byte', Buffer.concat([Buffer.from('[{"filePath":"éè","messages":[{"message":"'), Buffer.of(0xeb), Buffer.from('"}]}]')]), 'éè warning eslint -: \ufffd');
    reads('pass over banners', '\n> a@1 lint\n> eslint\n\n[{"filePath":"a","messages":[{"message":"m"}]}]\n> b@1 lint\n[{"filePath":"b","messages":[{"message":"n"}]}]\nnpm error code 1', 'a warning eslint -: m', 'b warning eslint -: n');
  });

  describe('for logs', () => {
    reads('read tsc', "app/(a) b/x.ts(1,2): error TS1: m\n  more\nFound 1 error.", 'app/(a) b/x.ts:1 error tsc TS1: m\n  more');
    reads('read tsc in colour', '\x1b[96mC:\\x.ts\x1b[0m:\x1b[93m1\x1b[0m:2 - \x1b[91merror\x1b[0m TS1: m', 'C:\\x.ts:1 error tsc TS1: m');
    reads('read Maven', '[INFO] A.java:[1,1] x\n[ERROR] /A.java:[38,9] m\n[WARNING] B.java:[2] [cast] n', '/A.java:38 error javac -: m', 'B.java:2 warning javac cast: n');
    reads('read clang', 'a.c:1:2:{1:1-1:4}: error: m [-Werror,-Wfoo]', 'a.c:1 error clang -Wfoo: m');
    reads('pass over prefixes', '2024-01-02T03:04:05.678Z web:build: a.c:1:2: fatal error: m', 'a.c:1 error gcc -: m');
    reads("continue a message after a package's name", 'web build: a.ts(1,2): error TS1: m\nweb build:   more\nweb build: Failed', 'a.ts:1 error tsc TS1: m\n  more');
    reads('keep a repeated line', 'a.h:1:1: warning: m\na.h:1:1: warning: m', 'a.h:1 warning gcc -: m', 'a.h:1 warning gcc -: m');
    reads('pass over the linker and quoted source', '/usr/bin/ld: a.c:3: warning: gets\n    3 | // a.c:1: error: x\n[]');
    reads('read a log that begins with a bracket', '<stdin>:1:2: Warnung: m', '<stdin>:1 warning gcc -: m');
    it('read the named encoding', async () => assert.deepEqual(await said(iconv.encode('A.java:1: 警告: [x] 無検査', 'shiftjis'), { reportEncoding: 'shiftjis' }), ['A.java:1 warning javac x: 無検査']));
    reads('find nothing in nothing', '');
    it('keep notes and includes', async () => assert.deepEqual(await relatedIn('In file included from a.h:1,\n                 from a.c:2:\nb.h:3:1: error: m\nb.h:1:1: note: n'), ['b.h:1: n', 'a.h:1: Included from here', 'a.c:2: Included from here']));
    it("place a Java failure on the project's own frame", async () => {
      const root = folderWith({ 'src/my/Assert.java': '', 'src/my/ATest.java': 'a\nb' });
      const { files } = await importOutput(root, test('', '<failure>\n\tat org.junit.Assert.fail(Assert.java:9)\n\tat my.ATest.t(ATest.java:2)</failure>'));
      assert.deepEqual(files.map(({ path, findings }) => [pathFrom(root, path), findings[0].range.startLine]), [['src/my/ATest.java', 1]]);
    });
  });

  describe('give the range', () => {
    const covers = (name, report, expected, file = 'a', store = (text) => text) =>
      it(name, async () => assert.equal(await marked(report, file, store(expected.replace(/[«»]/g, ''))), expected));
    const region = (fields, run = {}) => sarif([result(at('a', fields))], run);
    const pmd = (version, end) => `<pmd version="${version}"><file name="a"><violation beginline="1" begincolumn="3" endline="1" endcolumn="${end}"/></file></pmd>`;
    const checkstyle = (column, source) => `<checkstyle version="4.3"><file name="a"><error line="1" column="${column}" source="${source}"/></file></checkstyle>`;

    covers('in code points', region({ startLine: 1, startColumn: 3, endColumn: 4 }), '😀 «b»c');
    covers('in UTF-16 units', region({ startLine: 1, startColumn: 4, endColumn: 5 }, { columnKind: 'utf16CodeUnits' }), '😀 «b»c');
    covers('to the end of the line', region({ startLine: 1, startColumn: 3 }), 'a «b c»\r\nd');
    covers("of a line's content", region({ startLine: 2 }), 'a\n  «b c» \n');
    covers('in characters, after a mark', region({ charOffset: 3, charLength: 1 }), 'é\r\n«b»', 'a', (text) => `\ufeff${text}`);
    covers('in bytes, after a mark', region({ charOffset: -1, byteOffset: 6, byteLength: 1 }), 'é «b»c', 'a', (text) => `\ufeff${text}`);
    covers('in bytes of UTF-16', region({ byteOffset: 6, byteLength: 2 }), 'é «b»c', 'a', (text) => Buffer.from(`\ufeff${text}`, 'utf16le'));
    covers('inside the file', region({ startLine: 9 }), 'a\n«b»');
    covers('with an inclusive end', pmd('6.55.0', 4), 'a «bc»d');
    covers('with an exclusive end', pmd('7.0.0', 5), 'a «bc»d');
    covers('with tabs expanded', checkstyle(13, 'com.puppycrawl.XCheck'), '\tint «name» = 1');
    covers('with tabs not expanded', checkstyle(9, 'eslint.rules.x'), '\tlet a, «name» = 1');
    covers('of column 0', checkstyle(0, 'x'), '\t«a b»');
    covers("of pytest's line", test('file="a.py" line="1"', '<failure/>'), 'a\n«def t():»', 'a.py');
    covers('of an offset', [{ description: 'd', location: { path: 'a', positions: { begin: { offset: 2 }, end: { offset: 3 } } } }], 'a «b»c');
    covers("of an old gcc's bytes", 'a:1:9: error: m\n é = 1 + b\n         ^', '\té = 1 «+» b');
    covers("of Ant's caret", '    [javac] A.java:1: error: m\n    [javac] \tint b;\n    [javac] \t    ^', '\tint «b»;', 'A.java');
  });
});
