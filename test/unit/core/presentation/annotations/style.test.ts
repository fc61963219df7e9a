import assert from 'node:assert/strict';
import { codiconPictures } from '../../../../../scripts/codicons.mjs';
import { CODICONS, codiconSvg } from '../../../../../src/core/declarations/icons';
import { validateDeclarations } from '../../../../../src/core/declarations/validation';
import { styleOf } from '../../../../../src/core/presentation/annotations/style';
import { rowIconOf } from '../../../../../src/core/presentation/listings/rowIcon';
import { marker, registryOf } from './fixtures';

const on = (type, look) => ({ type, ...look });
const [red, green] = [{ color: '#f00' }, { color: '#0f0' }];
const codicon = (name) => ({ icon: { kind: 'codicon', name } });
const error = { severity: 'error' };

describe('the style of a marker', () => {
  // prettier-ignore
  const cases = [
    ['is inherited property by property', [on('problem', { ...red, layer: 4 }), on('review', green)], marker('review'), { ...green, layer: 4 }],
    ['is inherited breadth first', [on('text', green), on('problem', red)], marker('review'), green],
    ['is inherited in the order of the supertypes', [on('finding', green), on('text', red)], marker('review'), green],
    ['prefers its severity', [on('problem', { ...error, ...green }), on('problem', red)], marker('problem', error), green],
    ['prefers its type to its severity', [on('review', green), on('problem', { ...error, ...red })], marker('review', error), green],
    ['counts no severity as info', [on('text', { severity: 'info', ...green })], marker('text'), green],
    ['prefers the later of two', [on('text', red), on('text', green)], marker('text'), green],
    ['overrides part of a built-in', [on('bookmark', green)], marker('bookmark', {}, { owner: 'user' }), { ...green, ...codicon('bookmark'), textStyle: undefined }],
    ['can turn off what it inherits', [on('chore', { icon: false, overviewRuler: false })], marker('chore'), { icon: undefined, overviewRuler: false }],
    ['highlights in place of a text style', [on('text', { highlight: true, textStyle: 'box' })], marker('text'), { textStyle: 'highlight' }],
    ['has squiggles for a bare colour', [on('text', red)], marker('text'), { textStyle: 'squiggles' }],
    ['has the colour of its severity', [on('problem', { inlineMessage: true })], marker('problem', error), { color: 'editorError.foreground', textStyle: undefined }],
    ['finds an image in its folder', [on('text', { icon: 'img\\a.PNG' })], marker('text'), { icon: { kind: 'file', folder: 'file:///a', path: 'img/a.PNG' } }],
    ['is quiet once done', [on('task', { highlight: true, inlineMessage: true })], marker('chore', { done: true }, { owner: 'user' }), { ...codicon('pass'), textStyle: undefined, inlineMessage: false, overviewRuler: false }],
    ['leaves the gutter to breakpoints beside a task that was found', [], marker('task', { tag: 'FIXME' }), { icon: undefined }],
    ['takes the gutter there for an icon that was chosen', [on('task', { icon: 'bug' })], marker('task', { tag: 'TODO' }), codicon('bug')],
  ];
  for (const [title, annotations, subject, expected] of cases) {
    it(title, () => {
      const style = styleOf(subject, registryOf({ annotations }));
      assert.deepEqual(style, { ...style, ...expected });
    });
  }

  it('is absent for another severity, a suppressed marker and an unplaced one', () => {
    const registry = registryOf({ annotations: [on('problem', { ...error, ...red })], suppressions: [{ code: 'x' }] });
    assert.ok(styleOf(marker('problem', error), registry));
    assert.equal(styleOf(marker('problem', { severity: 'warning' }), registry), undefined);
    assert.equal(styleOf(marker('problem', { ...error, code: 'x' }), registry), undefined);
    assert.equal(styleOf(marker('problem', error, { unplaced: true }), registry), undefined);
  });

  it('prefers the declarations of its own workspace folder', () => {
    const registry = registryOf({ annotations: [on('task', red)] }, { annotations: [on('task', green)] });
    const colorIn = (resource) => styleOf(marker('task', {}, { resource }), registry)?.color;
    assert.deepEqual(['file:///a/x', 'file:///b/x'].map(colorIn), ['#f00', '#0f0']);
  });
});

describe('the glyph of a row', () => {
  // prettier-ignore
  const cases = [
    [[on('finding', { icon: 'eye', color: 'charts.blue' })], marker('review', error), 'eye charts.blue'],
    [[on('review', { icon: 'a.svg', ...red })], marker('review', error), 'error problemsErrorIcon.foreground'],
    [[], marker('task', { priority: 'high' }), 'flame problemsErrorIcon.foreground'],
    [[on('chore', { icon: 'tools' })], marker('chore'), 'tools markers.task'],
    [[on('chore', { icon: 'tools' })], marker('chore', { done: true }), 'pass disabledForeground'],
  ];
  for (const [annotations, subject, expected] of cases) {
    it(expected, () =>
      assert.equal(Object.values(rowIconOf(subject, registryOf({ annotations }))).join(' '), expected),
    );
  }
});

describe('a declaration', () => {
  const cases = [
    ['annotations', 'icon', 'bookmrk', /no codicon "bookmrk"\. Did you mean "bookmark"\?$/],
    ['annotations', 'icon', '../a.svg', /inside the workspace folder.*[^.]\.$/],
    ['annotations', 'icon', 'C:\\a.svg', /inside the workspace folder/],
    ['annotations', 'icon', 'notes.txt', /must be an SVG/],
    ['annotations', 'color', 'red; top: 0', /Expected a colour/],
    ['decorators', 'badge', 'abc', /at most two characters/],
  ];
  for (const [list, key, value, message] of cases) {
    it(`cannot have the ${key} ${value}`, () => {
      const [mistake] = validateDeclarations({ [list]: [on('task', { [key]: value })] }).mistakes;
      assert.deepEqual(mistake.path, [list, 0, key]);
      assert.match(mistake.message, message);
    });
  }

  it('can have a badge of two emoji', () => {
    assert.deepEqual(validateDeclarations({ decorators: [on('task', { badge: '👍🏽🔥' })] }).mistakes, []);
  });
});

it('has a picture for every codicon name', () => {
  const pictures = codiconPictures();
  const isDrawn = (name) => /^<svg [^>]*fill="#f00"/.test(codiconSvg(pictures, name, '#f00') ?? '');
  assert.deepEqual(
    [...CODICONS.keys()].filter((name) => !isDrawn(name)),
    [],
  );
});
