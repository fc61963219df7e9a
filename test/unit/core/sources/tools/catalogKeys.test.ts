import fc from 'fast-check';
import assert from 'node:assert/strict';
import ts from 'typescript';
import { withoutKeys } from '../../../../../src/core/sources/tools/detection/toolSettings';
import { areTwins } from '../../../../../src/core/sources/tools/duplicateProblems';
import { earlyStopsOf } from '../../../../../src/core/sources/tools/earlyStops';
import { lintersFor } from '../../../../../src/core/sources/tools/editorLinters';
import { aliasesIn } from '../../../../../src/core/sources/tools/folderTools';
import { resolveCheck } from '../../../../../src/core/sources/tools/resolveCheck';
import { draft, load } from '../../../../support/core';

describe('A team’s tool, like a built-in one,', () => {
  const extension = { id: 'a.prose', source: 'Prose Helper', languages: ['latex'], commandPrefix: 'prose.' };
  const tool = {
    id: 'prose',
    command: 'prose',
    configs: ['.proserc', 'setup.cfg#prose'],
    aliases: ['Prose Helper'],
    extension,
  };

  it('has other names', () => {
    const aliases = aliasesIn(load(JSON.stringify({ checks: [tool] })).registry.tools.values());
    const found = draft('Too wordy', { line: 0, source: 'prose' });
    const live = draft('Too wordy\nTry this', { line: 0, source: 'Prose Helper' });
    assert.deepEqual([areTwins(found, live), areTwins(found, live, aliases)], [false, true]);
  });

  it('has an extension to wait for', () =>
    assert.deepEqual(lintersFor('latex', [tool]), [{ ...extension, configs: ['.proserc'] }]));
});

it('A key is taken out of an INI file with its further lines, however the file is laid out', () => {
  for (const end of ['\n', '\r\n', '\r']) {
    for (const indent of ['', '  ']) {
      const ini = (...lines) => ['[a]', ...lines.map((line) => indent + line)];
      const text = ini('Output = x,', '# note', '  y', 'kept = 1,', '  output').join(end);
      assert.equal(withoutKeys('rc', text, /^output$/), ini('kept = 1,', '  output').join('\n'));
    }
  }
});

it('Whatever TypeScript cannot parse is a sign that tsc stopped early', () => {
  const source = `import a, { type B } from './a';
    export interface C<T> extends B { readonly d?: T[]; e(f: \`g\${string}\`): void }
    @a export class H { #i = 0x1f_0n; static async *j({ k = 1.5e3, ...l }) { yield /m+/u.test('\\u{1}') ? k ** 2 : l; } }
    enum N { O = 1 } type P = new () => [q: 1, ...N[]] | (() => void); /* r */
    for (const s of a?.t ?? []) try { switch (s) { case 1: <b c="d">{s}<></></b>; } } catch { throw s as never; }`;
  const tokens = source.match(/\w+|\s+|./g);
  const check = resolveCheck({ id: 'tsc', tool: 'tsc', command: 'tsc' });
  const edit = fc.tuple(fc.nat(tokens.length - 1), fc.constantFrom('', ...tokens));
  fc.assert(
    fc.property(fc.array(edit, { minLength: 1, maxLength: 2 }), fc.constantFrom('a.tsx', 'a.jsx'), (edits, path) => {
      const text = edits.reduce((all, [index, token]) => all.with(index, token), tokens).join('');
      const options = { allowJs: true, noLib: true, noResolve: true, types: [] };
      const getSourceFile = (name) => ts.createSourceFile(name, text, ts.ScriptTarget.Latest);
      const host = { ...ts.createCompilerHost(options), getSourceFile };
      const diagnostics = ts.createProgram([path], options, host).getSyntacticDiagnostics();
      const findings = diagnostics.map(({ code }) => ({ attributes: { code: `TS${code}`, source: 'tsc' } }));
      const stops = earlyStopsOf(
        { files: [{ path, findings }], unresolved: [] },
        { check, exitCode: 2, lines: [], shortPathOf: String },
      );
      assert.equal(stops.length > 0, findings.length > 0, diagnostics.map(({ code }) => code).join());
    }),
    { seed: 1, numRuns: 500 },
  );
});
