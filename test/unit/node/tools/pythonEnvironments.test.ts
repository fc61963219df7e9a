import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import {
  environmentsOf,
  interpreterInSetting,
  looseFoldersOf,
  poetryNameOf,
} from '../../../../src/node/tools/pythonEnvironments';
import { toolFoldersOf } from '../../../../src/node/tools/toolFolders';
import { folderWith, isWindows, pathFrom } from '../../../support/disk';

const VARIABLES =
  /^(?:POETRY_|PIPENV_|CONDA_|MAMBA_|XDG_|(?:WORKON_)?HOME$|USERPROFILE$|(?:LOCAL)?APPDATA$|VIRTUAL_ENV$)/i;
const variables = () => Object.entries(process.env).filter(([name]) => VARIABLES.test(name));
const clear = () => variables().forEach(([name]) => delete process.env[name]);

describe('Python environments', () => {
  let saved: ReturnType<typeof variables>;
  let home: string;
  let root: string;

  beforeEach(() => {
    saved = variables();
    clear();
    home = folderWith({ 'shop/src/a.py': '' });
    root = join(home, 'shop');
    process.env.HOME = process.env.USERPROFILE = home;
  });
  afterEach(() => {
    clear();
    Object.assign(process.env, Object.fromEntries(saved));
  });

  function write(path: string, content: string | Uint8Array = ''): string {
    mkdirSync(dirname(join(home, path)), { recursive: true });
    writeFileSync(join(home, path), content);
    return join(home, path);
  }
  const venv = (path: string) => (write(`${path}/pyvenv.cfg`), path);
  const conda = (path: string) => (write(`${path}/conda-meta/history`), path);
  const found = (interpreter?: string) =>
    environmentsOf(join(root, 'src'), root, interpreter).map((path) => pathFrom(home, path));
  const poetryName = (name = 'shop') => poetryNameOf(name, isWindows ? root.toLowerCase() : root);
  const poetry = (folder: string, minor = '3.12') => venv(`${folder}/${poetryName()}-py${minor}`);
  const poetryProject = () => write('shop/pyproject.toml', '[tool.poetry]\nname = "shop"\n');

  it("come as a package's own, the chosen one, the project's own, a manager's and the active one", () => {
    poetryProject();
    venv('.venv');
    write('shop/env/settings');
    const own = [
      venv('shop/src/venv'),
      venv('shop/.venv'),
      conda('shop/.pixi/envs/default'),
      conda('shop/.pixi/envs/ci'),
    ];
    const all = [...own.toSpliced(1, 0, venv('chosen')), poetry('.cache/pypoetry/virtualenvs'), 'active'];
    process.env.VIRTUAL_ENV = join(home, 'active');
    assert.deepEqual(found(join(home, 'chosen/bin/python')), all);
  });

  it('are chosen by their program or their folder, and listed once', () => {
    conda('shop/.conda');
    venv('shop/.venv');
    for (const path of ['', 'bin/python3', 'Scripts/python.exe', 'python.exe'])
      assert.deepEqual(found(join(root, '.conda', path)), ['shop/.conda', 'shop/.venv']);
  });

  it('do not include a plain interpreter, which has a folder of programs all the same', () => {
    const python = write('usr/bin/python3');
    assert.deepEqual(found(python), []);
    assert.deepEqual(toolFoldersOf(root, root, python), toolFoldersOf(root, root));
    assert.equal(looseFoldersOf(python).at(-1), dirname(python));
    assert.deepEqual(looseFoldersOf(join(home, 'usr/bin/removed')), []);
  });

  it("have conda's further folders of programs on Windows", () => {
    const environment = join(home, conda('shop/.conda'));
    const folders = toolFoldersOf(root, root);
    for (const name of ['bin', 'Scripts']) assert.ok(folders.includes(join(environment, name)));
    for (const name of ['.', 'Library/bin']) assert.equal(folders.includes(join(environment, name)), isWindows);
  });

  it('are named as Poetry 2.5.1 named them', () => {
    assert.equal(poetryNameOf('My_Shop.API', '/tmp/shop'), 'my-shop-api-T_7nVeKv');
    assert.equal(
      poetryNameOf('A-very-long-name-that-goes-on-and-on-and-on-past-the-limit', '/tmp/shop'),
      'a-very-long-name-that-goes-on-and-on-and-o-T_7nVeKv',
    );
  });

  it("of Poetry go by the project's name, if it has one", () => {
    for (const [text, name] of [
      ['[project]\nname = "new"\n[tool.poetry]\nname = "old"', 'new'],
      ['[tool.poetry]\npackage-mode = false', 'non-package-mode'],
    ]) {
      write('shop/pyproject.toml', text);
      const environment = venv(`.cache/pypoetry/virtualenvs/${poetryName(name)}-py3.12`);
      assert.deepEqual(found(), [environment]);
    }
  });

  it('of Poetry start with the one in use, or else the newest', () => {
    poetryProject();
    const [old, recent] = ['3.9', '3.12'].map((minor) => poetry('.cache/pypoetry/virtualenvs', minor));
    venv('.cache/pypoetry/virtualenvs/shop-AAAAAAAA-py3.12');
    assert.deepEqual(found(), [recent, old]);
    write('.cache/pypoetry/virtualenvs/envs.toml', `[${poetryName()}]\nminor = "3.9"\n`);
    assert.deepEqual(found(), [old, recent]);
  });

  it("of Poetry are in each platform's cache", () => {
    poetryProject();
    Object.assign(process.env, { LOCALAPPDATA: join(home, 'Local'), XDG_CACHE_HOME: join(home, 'xdg') });
    const caches = ['Local/pypoetry/Cache', 'xdg/pypoetry', 'Library/Caches/pypoetry'];
    const all = caches.map((cache) => poetry(`${cache}/virtualenvs`));
    assert.deepEqual(found(), all);
  });

  it('of Poetry follow its variables, then poetry.toml, then config.toml', () => {
    poetryProject();
    const [a, b, c, d] = ['a/virtualenvs', 'a/b', 'c/b', 'd'].map((folder) => poetry(folder));
    write('.config/pypoetry/config.toml', 'cache-dir = "~/a"\n[virtualenvs]\npath = "{cache-dir}/virtualenvs"');
    assert.deepEqual(found(), [a]);
    write('shop/poetry.toml', 'virtualenvs.path = "{cache-dir}/b"');
    assert.deepEqual(found(), [b]);
    process.env.POETRY_CACHE_DIR = join(home, 'c');
    assert.deepEqual(found(), [c]);
    process.env.POETRY_VIRTUALENVS_PATH = join(home, 'd');
    assert.deepEqual(found(), [d]);
  });

  it("of Pipenv go by the Pipfile's path, or by a name that is given", () => {
    // Pipenv hashes a path as Poetry does.
    const name = poetryNameOf('shop', write('shop/Pipfile'));
    const usual = venv(`${isWindows ? '.virtualenvs' : '.local/share/virtualenvs'}/${name}`);
    const [moved, custom, inFile] = [`${name}-python3`, 'custom', 'shop-AAAAAAAA'].map((one) => venv(`work/${one}`));
    assert.deepEqual(found(), [usual]);
    process.env.WORKON_HOME = '~/work';
    assert.deepEqual(found(), [moved]);
    process.env.PIPENV_CUSTOM_VENV_NAME = 'custom';
    assert.deepEqual(found(), [custom]);
    write('shop/.venv', 'shop-AAAAAAAA\n');
    assert.deepEqual(found(), [inFile]);
  });

  it('of conda go by the name in environment.yml, and only the likeliest counts', () => {
    write('shop/environment.yml', 'name: "corner-shop" # ours\n');
    const finds = (folder: string) => {
      const environment = conda(`${folder}/corner-shop`);
      assert.deepEqual(found(), [environment]);
    };
    write(
      '.conda/environments.txt',
      ['gone/corner-shop', conda('other'), 'listed/corner-shop'].map((path) => join(home, path)).join('\r\n'),
    );
    finds('listed');
    finds('miniforge3/envs');
    process.env.CONDA_EXE = join(home, 'a/bin/conda');
    finds('a/envs');
    process.env.CONDA_PREFIX = join(home, 'b/envs/active');
    finds('b/envs');
    process.env.MAMBA_ROOT_PREFIX = join(home, 'c');
    finds('c/envs');
    process.env.CONDA_ENVS_PATH = [join(home, 'none'), join(home, 'd')].join(delimiter);
    finds('d');
    write('shop/environment.yml', 'name: base');
    conda('c');
    assert.deepEqual(found(), ['c']);
  });

  for (const encoding of ['utf8', 'utf16le'] as const)
    it(`are found from ${encoding} files with a mark and CRLF`, () => {
      write('shop/pyproject.toml', Buffer.from('\ufeff[project]\r\nname = "shop"\r\n', encoding));
      write('shop/environment.yaml', Buffer.from('\ufeffname: corner-shop\r\n', encoding));
      const all = [poetry('.cache/pypoetry/virtualenvs'), conda('.conda/envs/corner-shop')];
      assert.deepEqual(found(), all);
    });

  it('are still found beside damaged files', () => {
    poetryProject();
    write('shop/poetry.toml', 'cache-dir = 3\nvirtualenvs = []');
    write('.config/pypoetry/config.toml', new Uint8Array([0, 1, 255, 0, 0]));
    write('.cache/pypoetry/virtualenvs/envs.toml', `[${poetryName()}\nminor = `);
    write('shop/environment.yml', 'name: corner-shop');
    write('.conda/environments.txt/folder');
    write('shop/Pipfile/folder');
    write('shop/.pixi/envs');
    const environment = poetry('.cache/pypoetry/virtualenvs');
    assert.deepEqual(found(), [environment]);
  });

  it('can be named by python.defaultInterpreterPath', () => {
    const python = join(root, '.venv/bin/python');
    for (const value of ['${workspaceFolder}/.venv/bin/python', '~/shop/.venv/bin/python', '.venv/bin/python', python])
      assert.equal(interpreterInSetting(value, root), python);
    assert.equal(interpreterInSetting('.venv', root), join(root, '.venv'));
    for (const value of ['python', 'python3.12', 'python.exe', '', '${env:A}/python', undefined, 3])
      assert.equal(interpreterInSetting(value, root), undefined);
  });
});
