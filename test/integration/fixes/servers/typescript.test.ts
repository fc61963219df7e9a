import assert from 'node:assert/strict';
import { eventually, reset } from '../../../support/editor';
import { project, tabs, withSettings } from '../../../support/fixing';

const TSCONFIG = '{ "compilerOptions": { "strict": true, "module": "preserve", "types": [], "lib": ["es5"] } }';
const count = (text, part) => text.split(part).length - 1;

afterEach(reset);

async function fixed(texts, code, problems, label, andThen?) {
  const files = await project({ 'tsconfig.json': TSCONFIG, ...texts });
  await eventually(async () => {
    // TypeScript learns of new files from a watcher of its own.
    await files.check(code, problems);
    await files.resolution(files.problems(code)[0], label);
  });
  assert.deepEqual(await files.fix(label, files.problems(code)), [problems]);
  assert.deepEqual(
    [
      files.problems().flatMap(({ attributes }) => (attributes.severity === 'error' ? [attributes.message] : [])),
      tabs(),
    ],
    [[], []],
  );
  const result = files.onDisk();
  await andThen?.(files);
  return result;
}

describe('TypeScript’s fixes that build on each other compile:', () => {
  it('a class that lacks the members of two interfaces', async () => {
    const text =
      'interface A { a(): void; both(): void }\ninterface B { b(): void; both(): void }\nexport class C implements A, B {}\n';
    const { 'a.ts': result } = await fixed({ 'a.ts': text }, '2420', 2, /^Implement interface/);
    assert.deepEqual(
      [' a(): void {', ' b(): void {', ' both(): void {'].map((member) => count(result, member)),
      [1, 1, 1],
    );
  });

  it('an undeclared property that is used twice', async () => {
    const text = 'export class C {\n  constructor() {\n    this.x = 1;\n    this.y = this.x;\n  }\n}\n';
    const { 'a.ts': result } = await fixed({ 'a.ts': text }, '2339', 3, /^Declare property/);
    assert.deepEqual([count(result, ' x: '), count(result, ' y: ')], [1, 1]);
  });

  it('a method that several files miss', async () => {
    const user = (call) => `import { C } from './c';\nnew C().${call};\n`;
    const texts = {
      'a.ts': user('run()'),
      'b.ts': user('stop()'),
      'd.ts': user('run()'),
      'c.ts': 'export class C {}\n',
    };
    const { 'c.ts': result } = await fixed(texts, '2339', 3, /^Declare method/);
    assert.deepEqual([count(result, 'run()'), count(result, 'stop()')], [1, 1]);
  });

  it('two names from one module, whether its import is to be added or updated', async () => {
    const texts = {
      'a.ts': 'export const a = one + two;\n',
      'b.ts': 'import { one } from "./lib";\nexport const b = one + two;\n',
      'lib.ts': 'export const one = 1, two = 2;\n',
    };
    const result = await fixed(texts, '2304', 3, /^Add import from/);
    for (const file of ['a.ts', 'b.ts'])
      assert.deepEqual(result[file].match(/^import.*/gm), ['import { one, two } from "./lib";']);
  });
});

it('With auto save on, imports are added in further passes, under one undo', () =>
  withSettings({ 'files.autoSave': 'afterDelay', 'files.autoSaveDelay': 0 }, async () => {
    const texts = {
      'a.ts': 'export const a = one + two + two + three;\n',
      'lib.ts': 'export const one = 1, two = 2, three = 3;\n',
    };
    const { 'a.ts': result } = await fixed(texts, '2304', 4, /^Add import from/, async (files) => {
      await files.undo();
      assert.equal(files.onDisk()['a.ts'], texts['a.ts']);
    });
    assert.deepEqual(result.match(/^import.*/gm), ['import { one, three, two } from "./lib";']);
  }));
