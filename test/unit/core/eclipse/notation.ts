import assert from 'node:assert/strict';
import { validateDeclarations } from '../../../../src/core/declarations/validation';
import { parsePluginXml, POINTS } from '../../../../src/core/eclipse/bundle';
import { convert, translate } from '../../../../src/core/eclipse/translate';
import { describeOmissions } from '../../../../src/core/eclipse/translationNotes';
import { Listing } from '../../../../src/core/presentation/listings/listing';
import { planView } from '../../../../src/core/presentation/listings/viewPlan';
import { buildRegistry } from '../../../../src/core/registry/registry';
import { NO_FOCUS } from '../../../../src/core/views/filterScope';
import { filesUnder, findPlugins, readBundle } from '../../../../src/node/eclipse/readBundle';
import { at, draft, FOLDERS, load, newStore, ROOT } from '../../../support/core';

/** `res.`, `ide.` and `text.` stand for Eclipse's prefixes. */
export function bundle(xml, { id = 'p', version = '3.4', strings = {} } = {}) {
  const full = xml
    .replaceAll('"res.', '"org.eclipse.core.resources.')
    .replaceAll('"ide.', '"org.eclipse.ui.ide.')
    .replaceAll('"text.', '"org.eclipse.ui.workbench.texteditor.');
  const parsed = parsePluginXml(`${version && `<?eclipse version="${version}"?>`}<plugin>${full}</plugin>`);
  return { ...parsed, id, file: `${id}/plugin.xml`, strings, images: {} };
}

export const extension = (point, xml) => `<extension point="${POINTS[point]}">${xml}</extension>`;
export const support = (xml) => extension('markerSupport', xml);
export const type = (id, parent = 'res.problemmarker') =>
  `<extension point="res.markers" id="${id}"><super type="${parent}"/></extension>`;

export async function bundlesIn(root, locale = 'en') {
  const paths = await findPlugins(root, '*/plugin.xml');
  const readings = await Promise.all(paths.map((path) => readBundle(filesUnder(root), path, locale)));
  return readings.map(({ bundle, fault }) => bundle ?? assert.fail(fault.message));
}

/** Also asserts that the translation is a sound markers.json. */
export function loaded(bundles, config = {}) {
  const { declarations, notes } = translate(bundles, [config]);
  assert.deepEqual(validateDeclarations(declarations).mistakes, []);
  const registry = buildRegistry(
    [declarations, config].map((declarations) => ({ origin: 'test', folder: ROOT, declarations })),
    FOLDERS,
  );
  assert.deepEqual([...registry.mistakes.values()], []);
  return { declarations, notes, registry, losses: notes.flatMap((note) => describeOmissions(note)) };
}

/** One "Group: a b" for each group. Markers are given by their messages. */
export function shown(registry, markers, view, grouping?, filters = []) {
  const store = newStore(registry);
  const drafts = Object.entries(markers).map(([message, attributes]) => draft(message, attributes));
  store.replace('test', at('a.txt'), drafts);
  const focus = { ...NO_FOCUS, selection: [ROOT] };
  const options = { focus, showHints: true, filters: filters.map((id) => registry.filters.get(id)) };
  const { groups } = new Listing(planView(registry, registry.views.get(view), { grouping }, options), store.find());
  const messagesOf = (group) => group.markers().map(({ attributes }) => attributes.message);
  return groups.map((group) => `${grouping === 'none' ? '' : `${group.entry.label}: `}${messagesOf(group).join(' ')}`);
}

/** Compares every view, under each of its groupings and filters, on markers of every type and mapped value. */
export function assertConvertsAlike(bundles) {
  const { registry, declarations } = loaded(bundles);
  const converted = load(convert(bundles).text);
  assert.deepEqual(converted.mistakes, []);

  const rules = (declarations.groupings ?? []).flatMap(({ attributeGroupings = [] }) => attributeGroupings);
  const samples = [
    ...registry.types.all.flatMap(({ id }) => ['error', 'warning', 'info'].map((severity) => ({ type: id, severity }))),
    ...rules.flatMap(({ type, attribute, mappings = {} }) =>
      Object.keys(mappings).map((value) => ({ type, [attribute]: value })),
    ),
  ];
  const markers = Object.fromEntries(samples.map((sample, index) => [`m${index}`, sample]));
  const viewsOf = (registry) =>
    [...registry.views.values()].map(({ id, name, columns, groupings, filters }) => ({
      name,
      columns: columns.map(({ field, visible }) => [field.name, visible]),
      asItStarts: shown(registry, markers, id),
      grouped: groupings.map((grouping) => [grouping.label, shown(registry, markers, id, grouping.id)]),
      filtered: filters.map((one) => [one.name, one.enabledByDefault, shown(registry, markers, id, 'none', [one.id])]),
    }));
  assert.deepEqual(viewsOf(converted.registry), viewsOf(registry));
}
