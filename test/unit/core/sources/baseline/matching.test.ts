import fc from 'fast-check';
import assert from 'node:assert/strict';
import {
  entriesIn,
  formatBaseline,
  formatEntries,
  totalCountOf,
} from '../../../../../src/core/sources/baseline/baseline';
import { compare } from '../../../../support/baseline';

/** A line with problems ends in ` !! code: message`, once for each. */
function file(path, ...marked: string[]): never {
  const markers = marked.flatMap((text, line) =>
    text
      .split(' !! ')
      .slice(1)
      .map((problem, column) => {
        const [, code, message] = /^(\S*): (.*)/s.exec(problem);
        const range = { startLine: line, startColumn: column, endLine: line, endColumn: column + 1 };
        const attributes = { source: 'tsc', code, message };
        return {
          id: `${path}:${line + 1}${column ? `.${column}` : ''}`,
          owner: 'report:x',
          type: 'problem',
          attributes,
          range,
        };
      }),
  );
  return { path, markers, lines: marked.map((text) => text.split(' !! ')[0]) } as never;
}

const recorded = (...files) => entriesIn(formatBaseline(files));
const asReleased = (entries) => entries.map((entry) => ({ ...entry, lineHash: undefined, contexts: [] }));
const newAmong = (entries, ...files) => compare(entries, files).fresh.map(({ id }) => id);

describe('A problem whose message has changed', () => {
  const untyped = (path) => `TS7016: Could not find a declaration file for module 'a'. '${path}' has an 'any' type.`;
  const long = (path) => `${untyped(path)} ${'And so on, at length. '.repeat(10)}The end.`;
  const union = (members) => `TS2322: Type '${members.join(' | ')}' is not assignable to type 'number'.`;
  const LINE = 'const n = f(a, b);';

  for (const [how, before, after, expected] of [
    ['another checkout', untyped('/home/ann/shop/a.js'), untyped('/builds/x/a.js'), 'old'],
    ['Windows, with spaces', untyped("/home/o'neil/my shop"), untyped('C:\\Users\\Bo B\\our store'), 'old'],
    ['a file URL', ': Cannot load file:///home/ann/a.js now', ': Cannot load file:///C:/my%20ci/a.js now', 'old'],
    ['a path with spaces and no quotes', ': No /home/ann b/x/a.js here', ': No \\\\host\\c i\\a.js here', 'old'],
    ['pnpm’s store', untyped('node_modules/.pnpm/a@1_b@2/a.js'), untyped('node_modules/.pnpm/a@2-rc_c@1/a.js'), 'old'],
    ['a path in a long message', long('/home/ann/shop/a.js'), long('/b/a.js'), 'old'],
    ['the order of a union', union(['"x"', '"y"', 'null']), union(['null', '"y"', '"x"']), 'old'],
    ['the order of a shortened union', union(['x', '... 9 more ...', 'y']), union(['z', '... 9 more ...', 'w']), 'old'],
    ['a suggestion', ": 'a' undeclared", ": 'a' undeclared; did you mean 'b'?", 'old'],
    ['a suggestion with its own code', "TS2304: Cannot find 'a'.", "TS2552: Cannot find 'a'. Did you mean 'b'?", 'old'],
    ['a rewording', 'E1: Comparison to `a` should be `cond is a`', 'E1: Avoid comparing to `a`; use `if f:`', 'old'],
    ['a locale', "TS2304: Cannot find name 'a'.", 'TS2304: 找不到名称“a”。', 'old'],
    ['another rule', 'E1: Bad', 'E2: Bad', 'new'],
    ['another name', "TS2304: Cannot find name 'a'.", "TS2304: Cannot find name 'b'.", 'new'],
    ['another name without quotes', 'E1: undefined: a', 'E1: undefined: b', 'new'],
    ['another name and locale', "TS2304: Cannot find name 'a'.", 'TS2304: Der Name "b" fehlt.', 'new'],
    ['another type', union(['string']), union(['boolean']), 'new'],
    ['another sign', ": expected ';'", ": expected ')'", 'new'],
    ['other words, with no rule', ': too few arguments', ': unused result', 'new'],
  ]) {
    it(`by ${how} is ${expected}, also to a released baseline`, () => {
      const entries = recorded(file('a', `${LINE} !! ${before}`));
      for (const baseline of [entries, asReleased(entries)]) {
        assert.equal(newAmong(baseline, file('a', `${LINE} !! ${after}`)).length > 0 ? 'new' : 'old', expected);
        assert.equal(newAmong(baseline, file('b', `${LINE} !! ${after}`)).length > 0 ? 'new' : 'old', expected);
        assert.deepEqual(newAmong(baseline, file('a', `g(a, b); !! ${after}`)), ['a:1'], 'another line is new');
        assert.equal(
          newAmong(baseline, file('a', `${LINE} !! ${after}`, `${LINE} !! ${after}`)).length,
          expected === 'old' ? 1 : 2,
        );
      }
    });
  }

  it('beyond the part that is stored is old', () => {
    const members = Array.from({ length: 60 }, (_, index) => `"${'abcdefgh'[index % 8]}${'stuvwxyz'[index >> 3]}"`);
    const entries = recorded(file('a', `${LINE} !! ${union(members)}`));
    assert.deepEqual(newAmong(entries, file('a', `${LINE} !! ${union(members.toReversed())}`)), []);
  });

  it('does not hide a second name on its line', () => {
    const entries = recorded(file('a', `${LINE} !! E1: undefined: b`));
    assert.deepEqual(newAmong(entries, file('a', `${LINE} !! E1: unbekannt: a !! E1: unbekannt: b`)), ['a:1']);
  });

  it('is not hidden twice because its extension words it otherwise', () => {
    const entries = recorded(file('a', `${LINE} !! E1: Bad !! E1: Schlecht`));
    assert.deepEqual(newAmong(entries, file('a', `${LINE} !! E1: Bad`, `${LINE} !! E1: Bad`)), ['a:2']);
  });
});

const FAULT = '    var x = 1; !! E1: No var';
const block = (name) => [`function ${name}(`, '  a,', '): void {', '  if (a) {', FAULT, '  }', '  done();', '}'];
const blocks = (path, ...names) => file(path, ...names.flatMap(block));

describe('Of equal problems', () => {
  it('the one between other lines is new', () => {
    const entries = recorded(file('a', 'one();', FAULT.trim(), 'two();'));
    assert.deepEqual(newAmong(entries, file('a', FAULT.trim(), 'zero();', 'one();', FAULT.trim(), 'two();')), ['a:1']);
  });

  it('none is new because all around it has changed', () =>
    assert.deepEqual(newAmong(recorded(blocks('a', 'f', 'g')), file('a', FAULT, 'other();', FAULT)), []));

  it('the record stays the same when blocks are reordered, or a line is added beside one', () => {
    const text = formatBaseline([blocks('a', 'f', 'g')]);
    assert.equal(formatBaseline([blocks('a', 'g', 'f')]), text);
    const edited = file('a', ...block('f').toSpliced(4, 0, '    // Why?'), ...block('g'));
    assert.equal(formatBaseline([edited], [], entriesIn(text)), text);
  });
});

describe('A file that has no entries', () => {
  const entries = recorded(blocks('src/a.js', 'f', 'g'));

  it('takes those of a missing file, under its own path', () => {
    const { fresh, matched, unmatched } = compare(entries, [blocks('lib/b.ts', 'h', 'f', 'g')]);
    assert.deepEqual([fresh.map(({ id }) => id), matched[0].path, unmatched], [['lib/b.ts:5'], 'lib/b.ts', []]);
  });

  it('takes them although the lines beside its only problem have changed', () => {
    const first = recorded(file('a.js', FAULT, 'one();', 'two();'));
    assert.deepEqual(newAmong(first, file('b.js', '// Above', FAULT, 'three();', 'two();')), []);
  });

  it('is new if it is a copy, even of a file that has since been fixed', () =>
    assert.equal(newAmong(entries, file('src/a.js'), blocks('b.js', 'f', 'g')).length, 2));

  it('is new if a better candidate has taken them', () =>
    assert.deepEqual(newAmong(entries, blocks('b.js', 'f'), blocks('c.js', 'f', 'g')), ['b.js:5']));

  it('is new if it shares only a faulty line with a deleted file', () =>
    assert.deepEqual(newAmong(entries, file('b.js', 'class B {', FAULT, '  other();', '}')), ['b.js:2']));
});

it('After random renames, moved blocks and changed paths, exactly the added problems are new', () => {
  const name = fc.stringMatching(/^[a-z]{6}$/);
  const fate = fc.constantFrom('kept', 'kept', 'kept', 'fixed', 'added');
  const parts = fc.uniqueArray(fc.record({ name, fate, home: fc.nat(3), order: fc.nat() }), {
    selector: (one) => one.name,
    maxLength: 20,
  });
  const property = fc.property(parts, fc.subarray([0, 1, 2, 3]), (all, moved) => {
    const filesOf = (some, root, pathOf) =>
      [0, 1, 2, 3].map((home) => {
        const own = some.filter((one) => one.home === home).flatMap((one) => block(one.name));
        return file(pathOf(home), `load(${home}); !! E2: No '${root}/a.js'`, ...own);
      });
    const entries = recorded(
      ...filesOf(
        all.filter((one) => one.fate !== 'added'),
        '/home/ann',
        (home) => `src/${home}.js`,
      ),
    );
    const today = all.filter((one) => one.fate !== 'fixed').sort((a, b) => a.order - b.order);
    const files = filesOf(today, 'C:\\c i', (home) => `${moved.includes(home) ? 'lib' : 'src'}/${home}.js`);
    const { fresh, matched, unmatched } = compare(entries, files);

    const count = (wanted, home) => all.filter((one) => one.fate === wanted && one.home === home).length;
    const surplus = (more, less) =>
      [0, 1, 2, 3].reduce((sum, home) => sum + Math.max(count(more, home) - count(less, home), 0), 0);
    assert.deepEqual([fresh.length, totalCountOf(unmatched)], [surplus('added', 'fixed'), surplus('fixed', 'added')]);
    for (const { id, range } of fresh) {
      const heading = files.find(({ path }) => id.startsWith(path)).lines[range.startLine - 4];
      assert.equal(all.find((one) => heading.includes(`${one.name}(`)).fate, 'added');
    }
    const pruned = compare(entriesIn(formatEntries(matched)), files);
    assert.deepEqual([pruned.fresh.length, pruned.unmatched], [fresh.length, []]);
  });
  fc.assert(property, { seed: 26, numRuns: 200 });
});

it('Twenty thousand entries are matched in seconds, although every file and message has moved', function () {
  this.timeout(30_000);
  const letters = (number) => number.toString(26).replace(/\d/g, (digit) => 'qrstuvwxyz'[digit]);
  const filesIn = (root) =>
    Array.from({ length: 2000 }, (_, index) => {
      const lines = Array.from({ length: 10 }, (__, line) => `load(${letters(line)}); !! E1: No '/${root}/a.js'`);
      return file(`${root}/${letters(index)}/index.js`, ...lines);
    });
  const entries = recorded(...filesIn('src'));
  for (const baseline of [entries, asReleased(entries)]) assert.deepEqual(newAmong(baseline, ...filesIn('lib')), []);
});
