import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { POINTS } from '../../../../src/core/eclipse/bundle';
import { load } from '../../../support/core';
import { assertConvertsAlike, bundlesIn, loaded, shown } from './notation';

const folder = resolve('../shared/data/plugin-xml');

/** The point and element of each column that is not named after a markerSupport element. */
const COLUMNS = {
  markerTypes: [POINTS.markers, 'extension'],
  annotationSpecifications: [POINTS.specifications, 'specification'],
  annotationTypes: [POINTS.annotationTypes, 'type'],
  resolutionGenerators: [POINTS.markerResolution, 'markerResolutionGenerator'],
  updaters: [POINTS.markerUpdaters, 'updater'],
};

describe('Real Eclipse bundles', function () {
  if (!existsSync(folder)) return void it.skip('are skipped, because the sample data is absent');
  this.timeout(120_000);

  const table = readFileSync(`${folder}/COUNTS.tsv`, 'utf8').trim().split(/\r?\n/);
  const [[, ...columns], ...rows] = table.map((row) => row.split('\t'));
  let all, together;
  before(async () => (together = loaded((all = await bundlesIn(folder)))));

  for (const [name, ...counts] of rows) {
    it(`account for every element of ${name}, alone and together`, () => {
      const alone = all.filter(({ id }) => id === name);
      for (const { notes, losses } of [loaded(alone), together]) {
        const own = notes.filter(({ file }) => file === `${name}/plugin.xml`);
        const found = columns
          .map((column) => COLUMNS[column] ?? [POINTS.markerSupport, column])
          .map(([point, element]) => own.filter((note) => note.point === point && note.element === element).length);
        assert.deepEqual(found, counts.map(Number));
        assert.doesNotMatch(losses.join('\n'), /no meaning/);
      }
      assertConvertsAlike(alone);
    });
  }

  it('give the same views converted, and the same declarations in any order', () => {
    assertConvertsAlike(all);
    assert.deepEqual(loaded(all.toReversed()).declarations, together.declarations);
  });

  it('have every label translated', () => assert.doesNotMatch(JSON.stringify(together.declarations), /"%/));

  it('dangle only where a bundle is not among them', () => {
    const dangling = together.losses.flatMap((line) => /"(.*)" is not declared/.exec(line)?.[1] ?? []);
    assert.deepEqual(dangling, ['org.eclipse.jdt.launching.jreContainerMarker']);
  });

  it("add nothing to the menus from Eclipse's own", () => {
    const { registry } = loaded(all.filter(({ id }) => /core\.resources|ui\.ide|ui\.editors/.test(id)));
    const menusOf = (registry) => ['views', 'groupings', 'filters', 'fields'].map((key) => [...registry[key].keys()]);
    assert.deepEqual(menusOf(registry), menusOf(load().registry));
    assert.deepEqual(registry.annotations, load().registry.annotations);
  });

  it("group Java's and PDE's problems as one", () => {
    const java = (categoryId) => ({ type: 'org.eclipse.jdt.core.problem', categoryId });
    const markers = {
      a: java(20),
      b: java(170),
      c: java(5),
      d: { type: 'org.eclipse.jdt.core.buildpath_problem' },
      e: { type: 'org.eclipse.pde.core.problem' },
    };
    assert.deepEqual(shown(together.registry, markers, 'problems', 'org.eclipse.jdt.ui.java_marker_category'), [
      'Build Path: d',
      'Compliance: b',
      'Fatal Errors: a',
      'Plug-in Development: e',
      'Other: c',
    ]);
  });
});
