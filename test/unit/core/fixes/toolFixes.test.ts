// Random wishes against a made-up linter, on every route: only the wanted problems change, and the verdict is true.
import assert from 'node:assert/strict';
import { seededRandom, type Random } from '../../../../bench/support/random';
import { verdictOfRun } from '../../../../src/core/fixes/compareRuns';
import { WOULD_BREAK } from '../../../../src/core/fixes/editRounds';
import { summaryOf } from '../../../../src/core/fixes/fixVerdict';
import { fixWithTools } from '../../../../src/core/fixes/toolFixes';
import { rangeOf } from '../../../../src/core/model/text/range';
import { runWithReport } from '../../../../src/core/sources/tools/run';
import { FOLDERS } from '../../../support/core';

// A line such as `bad-b 7` is a problem of the rule b, and its fix is `good-b 7`. `good-x` does not parse.
const PROBLEM = /^bad-(\w)/;
const CHOOSING = { options: ['--fix'], only: ['--only=${rule}'], except: ['--except=${rule}'] };
const TOOLS = {
  'edits alone': { fix: {}, givesEdits: true },
  'edits and a fixer that takes rules': { fix: CHOOSING, givesEdits: true },
  'only a fixer that takes rules': { fix: CHOOSING, givesEdits: false },
  'only a fixer that fixes everything': { fix: { options: ['--fix'] }, givesEdits: false },
};

const resourceOf = (path: string) => `file://${path}`;
const linesOf = (text: string) => text.replace('\ufeff', '').split(/\r?\n/);

function linter({ fix, givesEdits }, dependsOn = 'file') {
  const check = { id: 'fake', command: ['fake'], dependsOn, fix };
  const findingsIn = (path: string, text: string) =>
    linesOf(text).flatMap((line, at) => {
      const code = PROBLEM.exec(line)?.[1];
      const edits = givesEdits ? [{ path, range: rangeOf(at, 0, at, 3), text: 'good' }] : [];
      const attributes = { message: 'Bad', severity: 'error', source: 'fake', code };
      return code ? { range: rangeOf(at, 0, at, 5), attributes, fixes: [{ label: 'Fix', safety: 'safe', edits }] } : [];
    });
  return {
    title: 'Fake',
    check,
    covers: () => true,
    async ask(texts) {
      const files = [...texts].map(([path, text]) => ({
        path,
        text: text.replace('\ufeff', ''),
        isAsSeen: true,
        findings: findingsIn(path, text),
      }));
      const broken = files
        .filter(({ text }) => text.includes('good-x'))
        .map(({ path }) => path.replace('/project/', ''));
      const stops = broken.length > 0 ? [{ tool: 'fake', reason: 'It could not parse a file.', files: broken }] : [];
      const report = { format: '', files, unresolved: [], doubts: { failures: [], unreadCount: 0, unread: [], stops } };
      return runWithReport({ title: 'Fake', declaration: check }, new Map(), report);
    },
    async fix(texts, options: string[]) {
      const hasOnly = options.some((option) => option.startsWith('--only='));
      const takes = (code) => (hasOnly ? options.includes(`--only=${code}`) : !options.includes(`--except=${code}`));
      const fixed = (text) => text.replace(/bad-(\w)/g, (all, code) => (takes(code) ? `good-${code}` : all));
      return new Map([...texts].map(([path, text]) => [path, fixed(text)]));
    },
  };
}

async function problemsIn(tool, texts) {
  const { report } = await tool.ask(texts);
  return report.files.flatMap(({ path, findings }) =>
    findings.map((finding) => {
      const marker = { id: `${path}:${finding.range.startLine}`, resource: resourceOf(path), ...finding };
      return { marker, path, finding };
    }),
  );
}

function randomText(random: Random): string {
  const lines = Array.from({ length: random(9) }, (_, at) => `${['bad-a', 'bad-b', 'bad-c', 'fine'][random(4)]} ${at}`);
  return (random(3) === 0 ? '\ufeff' : '') + lines.join(random(2) === 0 ? '\n' : '\r\n');
}

async function fixAndJudge(tool, texts, problems, wish) {
  const { texts: fixed, refused } = await fixWithTools([{ tool, problems }], wish, texts);
  const seen = new Map([...texts].map(([path, text]) => [resourceOf(path), text]));
  const before = { problems, caveats: [], texts: seen };
  const verdict = verdictOfRun(await tool.ask(fixed), before, wish.wanted, { folders: FOLDERS, resourceOf });
  return { fixed, refused, verdict };
}

for (const [name, abilities] of Object.entries(TOOLS)) {
  it(`With ${name}, exactly the wanted problems are fixed, and said to be`, async () => {
    for (let seed = 1; seed <= 200; seed++) {
      const random = seededRandom(seed * 7919);
      const tool = linter(abilities, random(2) === 0 ? 'file' : 'project');
      const texts = new Map(['a', 'b', 'sub/a'].map((path) => [`/project/${path}`, randomText(random)]));
      const problems = await problemsIn(tool, texts);
      const [rule, share] = [['a', 'b', undefined][random(3)], 1 + random(4)];
      const chosen = problems.filter(({ marker }) => marker.attributes.code === (rule ?? marker.attributes.code));
      const wanted = new Set<string>(chosen.filter(() => random(4) < share).map(({ marker }) => marker.id));
      const wish = { wanted, mustStay: () => true, others: random(2) === 0 ? 'safe' : undefined };

      const { fixed, refused, verdict } = await fixAndJudge(tool, texts, problems, wish);
      const expected = [...texts].map(([path, text]) => [
        path,
        text.replace(/bad(-\w (\d))/g, (all, rest, line) => (wanted.has(`${path}:${line}`) ? `good${rest}` : all)),
      ]);
      assert.deepEqual([...fixed], expected, `seed ${seed}`);
      const { gone, ...others } = verdict;
      assert.deepEqual(new Set(gone.map(({ id }) => id)), wanted, `seed ${seed}`);
      assert.deepEqual([...refused, ...Object.values(others).flat()], [], `seed ${seed}`);
    }
  });
}

for (const dependsOn of ['file', 'project']) {
  it(`The one edit that breaks the code is found among hundreds, where findings depend on the ${dependsOn}`, async () => {
    const tool = linter(TOOLS['edits alone'], dependsOn);
    const many = 'bad-a\n'.repeat(150);
    const texts = new Map(
      Object.entries({ '/project/a': `bad-a\nbad-x\n${many}`, '/project/sub/a': 'bad-a', '/project/b': many }),
    );
    const problems = await problemsIn(tool, texts);
    const wish = { wanted: new Set(problems.map(({ marker }) => marker.id)), mustStay: () => false };
    const { fixed, refused } = await fixAndJudge(tool, texts, problems, wish);
    assert.deepEqual(
      [...fixed.values()],
      [...texts.values()].map((text) => text.replaceAll('bad-a', 'good-a')),
    );
    assert.deepEqual([...refused], [['/project/a:1', WOULD_BREAK]]);
  });
}

it('A file that its fixer breaks is named first, and nothing in it counts as fixed', async () => {
  const tool = linter(TOOLS['only a fixer that takes rules']);
  const texts = new Map(Object.entries({ '/project/a': 'bad-x', '/project/b': 'bad-a' }));
  const problems = await problemsIn(tool, texts);
  const wish = { wanted: new Set(problems.map(({ marker }) => marker.id)), mustStay: () => false };
  assert.match(
    summaryOf((await fixAndJudge(tool, texts, problems, wish)).verdict, []),
    /^After the fix, a no longer parses or compiles\. Fixed 1 problem in 1 file\. Changed 1 problem in 1 file, not confirmed/,
  );
});
