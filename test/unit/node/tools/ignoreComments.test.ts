// Each tool judges the comments that we write for it.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ignoreEdits } from '../../../../src/core/fixes/ignoreComments';
import { mergeEdits } from '../../../../src/core/fixes/mergeEdits';
import { applyEdits } from '../../../../src/core/model/text/applyEdits';
import { resolveCheck } from '../../../../src/core/sources/tools/resolveCheck';
import { PROJECTS } from '../../../support/catalogProjects';
import { checkProject, detectChecks, projectWith, useRealTools } from '../../../support/tools';

useRealTools();

const script = (own: string) => `export function f(a, b) {
  debugger; if (a == b) f();
  ${own}
  debugger; if (a == b) f();
  // @ts-expect-error
  debugger;
  f(\`
    \${a == b /* stays */}
  \`);
  return (
    <p
      title={a == b}
    >
      {a == b}
      text
    </p>
  );
}
`;

const PYTHON = `import os, sys
import re  # why
import io; one  # noqa: E702
text = two + """
a""" + three + """
"""
total = four + \\
    five
print(
    six,  # type: ignore
)
`;

const typed = (own: string) => `a: int = "a"; missing
b: int = "b"  # noqa: E501
c: int = "c"; absent  # ${own}
print(
    gone,
)
d: str = """
""" + lost
e: int = """
"""
`;

/** The rules are ignored in turn. `refused` counts the findings that must stay. */
const CASES = {
  eslint: {
    config:
      "export default [{ files: ['*.jsx'], languageOptions: { parserOptions: { ecmaFeatures: { jsx: true } } }, rules: { 'no-debugger': 2, eqeqeq: 2 } }];",
    files: { 'a.jsx': script('// eslint-disable-next-line no-debugger -- why') },
    rules: ['eqeqeq', 'no-debugger'],
    refused: 1,
  },
  oxlint: {
    config: { rules: { eqeqeq: 'error' } },
    files: { 'a.jsx': script('// oxlint-disable-next-line no-debugger -- why') },
    rules: ['eslint(eqeqeq)', 'eslint(no-debugger)'],
    refused: 1,
  },
  biome: {
    files: {
      'a.jsx': script('// biome-ignore lint/suspicious/noDebugger: why'),
      'a.css': 'a {\n  colr: red;\n}\n',
    },
    rules: ['lint/suspicious/noDoubleEquals', 'lint/suspicious/noDebugger', 'lint/correctness/noUnknownProperty'],
    refused: 1,
  },
  tsc: {
    config: { compilerOptions: { lib: ['es2020'], types: [], jsx: 'preserve', noImplicitAny: false } },
    files: {
      'a.tsx': `one(two);\n// eslint-disable-next-line a\nthree();\nexport const a = (\n  <p\n    b={four}\n  >\n    {five}\n  </p>\n);\nexport const n: number = '';\n`,
    },
    rules: ['TS2304'],
  },
  stylelint: {
    config: { rules: { 'color-hex-length': 'short', 'length-zero-no-unit': true } },
    files: {
      'a.css': `a { color: #ffffff; top: 0px; }
b {
  color: #ffffff; top: 0px; /* stylelint-disable-line length-zero-no-unit -- why */
  box-shadow:
    0px 1px red,
    1px 1px #ffffff;
}
`,
    },
    rules: ['color-hex-length', 'length-zero-no-unit'],
  },
  markdownlint: {
    files: {
      'a.md': `---
a: b
---

# A <b>b</b>

One <b>b</b> http://a.example
two <b>b</b> http://a.example

1. One <b>b</b>
2. Two

   \`\`\`
   code
   \`\`\`

3. Three

| a        |
| -------- |
| <b>b</b> |
`,
    },
    rules: ['MD033', 'MD034', 'MD040'],
    refused: 1,
  },
  ruff: {
    config: 'lint.select = ["F", "E4", "E7"]\n',
    files: { 'a.py': PYTHON },
    rules: ['F821', 'F401', 'E401'],
  },
  flake8: {
    config: '[flake8]\nselect = F,E\n',
    files: { 'a.py': PYTHON },
    rules: ['F821', 'F401', 'E401'],
  },
  pylint: {
    config: '[MAIN]\ndisable=all\nenable=E0602,W0611,C0410,C0321\n',
    files: { 'a.py': `${PYTHON}seven; eight  # pylint: disable=multiple-statements\n` },
    rules: ['E0602', 'W0611', 'C0410'],
    refused: 2,
  },
  mypy: { files: { 'a.py': typed('type: ignore[assignment]') }, rules: ['name-defined', 'assignment'], refused: 1 },
  pyright: {
    files: { 'a.py': typed('pyright: ignore[reportAssignmentType]') },
    rules: ['reportUndefinedVariable', 'reportAssignmentType'],
    refused: 1,
  },
  shellcheck: {
    files: {
      'a.sh': `#!/bin/bash
echo $1
echo $1 \`date\`
# shellcheck disable=SC2006 # why
echo $1 \`date\`
echo a |
  grep \\
    $1
cat <<END
\`date\`
END
list=(
  "\`date\`"
)
case "\${list[0]}" in
  a) echo $1 ;;
  b)
    echo $1
    ;;
esac
if true; then
  echo $1
elif test $1; then
  true
else
  echo "$(
    cat $1
  )"
fi
`,
    },
    rules: ['SC2086', 'SC2006'],
    refused: 3,
  },
};

const keysOf = (findings) => findings.map(({ path, code, message }) => `${path} ${code} ${message}`).sort();

for (const [name, { config, files, rules, refused = 0 }] of Object.entries(CASES)) {
  // A shell script with CRLF does not run.
  for (const eol of name === 'shellcheck' ? ['\n'] : ['\n', '\r\n']) {
    it(`${name} no longer reports what was ignored, and still reports the rest, with ${eol === '\n' ? 'LF' : 'CRLF'}`, async function () {
      this.timeout(600_000);
      const project = PROJECTS[name];
      const texts = Object.fromEntries(Object.entries(files).map(([path, text]) => [path, text.replaceAll('\n', eol)]));
      const root = await projectWith({
        ...project.install(this),
        [project.config[0]]: config ?? project.config[1],
        ...texts,
      });
      const check = resolveCheck((await detectChecks(root))[0].declaration);
      let { findings } = await checkProject(root);
      for (const rule of rules) {
        const ignored = new Set();
        for (const [path, text] of Object.entries(texts)) {
          const problems = findings.filter((finding) => finding.path === path && finding.code === rule);
          const fixes = ignoreEdits(check, path, text, problems).flatMap((edits, index) => {
            if (typeof edits === 'string') return [];
            ignored.add(problems[index]);
            return { edits: edits.map((edit) => ({ ...edit, resource: path })) };
          });
          texts[path] = applyEdits(text, mergeEdits(fixes).edits.get(path) ?? []);
          writeFileSync(join(root, path), texts[path]);
        }
        assert.notEqual(ignored.size, 0, rule);
        const expected = keysOf(findings.filter((finding) => !ignored.has(finding)));
        const after = await checkProject(root);
        assert.deepEqual([after.verdict, keysOf(after.findings)], ['complete', expected]);
        findings = after.findings;
      }
      assert.equal(findings.filter(({ code }) => rules.includes(code)).length, refused);
    });
  }
}
