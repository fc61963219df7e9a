import assert from 'node:assert/strict';
import { pythonAdvice } from '../../../../../src/core/sources/tools/detection/installAdvice';
import type { Project } from '../../../../../src/core/sources/tools/detection/project';

type Files = Record<string, string>;

function advice(files: Files, folder = ''): string {
  const project = { exists: (path: string) => path in files, textOf: (path: string) => files[path] ?? '' };
  return pythonAdvice(project as Project, folder, 'mypy');
}

const locked = (manager: string, text = ''): Files => ({ [`${manager}.lock`]: '', 'pyproject.toml': text });
const group = (name: string) => `[dependency-groups]\n${name} = [{ include-group = "a" }, "MyPy[reports]>=1"]`;
const EXTRA = '[project.optional-dependencies]\ntypes = ["mypy"]';
const LINT = '[tool.poetry.group.lint.dependencies]\nmypy = "^1"';

describe('The advice for a missing Python package', () => {
  const cases: [command: string, files: Files][] = [
    ['pip install mypy', { 'pyproject.toml': `${EXTRA}\n[tool.pdm.build]` }],
    ['uv add --dev mypy', locked('uv', '[tool.poetry]')],
    ['uv sync', locked('uv', group('dev'))],
    ['uv sync --group lint', locked('uv', group('lint'))],
    ['uv sync --extra types', locked('uv', EXTRA)],
    ['poetry add --group dev mypy', { 'pyproject.toml': '[tool.poetry]' }],
    ['poetry install', { 'pyproject.toml': LINT }],
    ['poetry install --with lint', locked('poetry', `[tool.poetry.group.lint]\noptional = true\n${LINT}`)],
    ['poetry install --extras types', locked('poetry', EXTRA)],
    ['pdm add --dev mypy', locked('pdm')],
    ['pdm install', { 'pyproject.toml': '[tool.pdm.dev-dependencies]\nlint = ["mypy"]' }],
    ['pdm install --group types', locked('pdm', EXTRA)],
    ['pipenv install --dev mypy', { Pipfile: '[scripts]\nmypy = "mypy ."' }],
    ['pipenv install --dev', { Pipfile: '[dev-packages]\r\n"mypy" = "*"' }],
    ['pixi add mypy', { 'pixi.toml': '[tasks]\nmypy = "mypy ."' }],
    ['pixi install', { 'pyproject.toml': '[tool.pixi.pypi-dependencies]\nmypy = "*"' }],
    ['pixi install --all', { 'pixi.toml': '[feature.lint.dependencies]\nmypy = "*"' }],
    ['conda install --name shop mypy', { 'environment.yml': 'name: shop\ndependencies:\n- mypy_extensions # a, mypy' }],
    ['conda install mypy', { 'environment.yml': 'dependencies: []' }],
    ['conda env update --file environment.yml', { 'environment.yml': 'dependencies:\n  - conda-forge::mypy=1.8' }],
    ['conda env update --file environment.yaml', { 'environment.yaml': 'dependencies: [python, mypy]' }],
  ];
  for (const [command, files] of cases) it(`can be ${command}`, () => assert.equal(advice(files), `Run ${command}.`));

  it('takes no settings, comment or longer name for a dependency', () => {
    const text = '[project]\nkeywords = ["mypy"]\ndependencies = ["mypy-extensions"] # mypy\n[tool.mypy]';
    assert.equal(advice(locked('uv', text)), 'Run uv add --dev mypy.');
  });

  it("names the nearest manager's folder", () => {
    const files = { ...locked('uv'), 'api/poetry.lock': '' };
    assert.equal(advice(files, 'api/src'), 'Run poetry add --group dev mypy in api.');
    assert.equal(advice(files, 'web'), 'Run uv add --dev mypy.');
    assert.equal(advice({}, 'api'), 'Run pip install mypy.');
  });

  it('looks at a member of a uv workspace and at its top', () => {
    const member = { 'api/pyproject.toml': '[tool.uv.sources]' };
    assert.equal(advice({ ...locked('uv'), ...member }, 'api'), 'Run uv add --dev mypy in api.');
    assert.equal(advice({ ...locked('uv', group('dev')), ...member }, 'api'), 'Run uv sync.');
    assert.equal(advice({ ...locked('uv'), 'api/pyproject.toml': group('dev') }, 'api'), 'Run uv sync in api.');
  });

  it('survives a damaged manifest', () => {
    for (const text of ['[tool.poetry\n= =', `${'a.'.repeat(20_000)}a = 1`])
      assert.equal(advice(locked('poetry', text)), 'Run poetry add --group dev mypy.');
  });
});
