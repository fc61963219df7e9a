import fc from 'fast-check';
import assert from 'node:assert/strict';
import { convert } from '../../../../src/core/eclipse/translate';
import { buildRegistry } from '../../../../src/core/registry/registry';
import { FOLDERS, load } from '../../../support/core';
import { assertConvertsAlike, bundle, bundlesIn, extension, loaded, shown, support, type } from './notation';

const of = (xml, config?) => loaded([bundle(xml)], config);
const TYPES = type('p.a') + type('p.sub', 'p.a');
const MARKERS = { plain: {}, a: { type: 'p.a' }, sub: { type: 'p.sub' } };

describe('Marker types', () => {
  for (const [id, version, full] of [
    ['a', '3.4', 'p.a'],
    ['a.b', '3.2', 'a.b'],
    ['a.b', '3.0', 'p.a.b'],
    ['a.b', '4.0', 'p.a.b'],
    ['a.b', '', 'p.a.b'],
  ]) {
    it(`call ${id} ${full} under version "${version}"`, () =>
      assert.equal(loaded([bundle(type(id), { version })]).declarations.markerTypes[0].id, full));
  }

  it('resolve to and from markers.json, which wins an id that both declare', () => {
    const markerTypes = [
      { id: 'top', super: 'task' },
      { id: 'leaf', super: 'p.mid' },
      { id: 'p.both', name: 'Ours' },
    ];
    const { types } = of(type('mid', 'top') + type('both'), { markerTypes }).registry;
    assert.deepEqual([...types.ancestry('leaf')], ['leaf', 'p.mid', 'top', 'task', 'marker']);
    assert.equal(types.nameOf('p.both'), 'Ours');
  });

  it('lose only a supertype that dangles or closes a cycle', () =>
    assert.deepEqual(of(type('a', 'p.b') + type('b', 'p.a') + type('c', 'gone')).losses, [
      '<super> p.a: It would make "p.b" its own supertype.',
      '<super> gone: The marker type "gone" is not declared.',
    ]));

  it("take a fragment's label from its host", () => {
    const fragment = bundle('<extension point="res.markers" id="a" name=" %a "/>');
    assert.equal(loaded([fragment, bundle('', { strings: { a: 'A' } })]).registry.types.nameOf('p.a'), 'A');
  });
});

describe('Generators', () => {
  for (const [reference, expected] of [
    ['<markerTypeReference id="p.a"/>', 'a sub'],
    ['<markerTypeReference id="p.a" application="typeOnly"/>', 'a'],
    ['<markerTypeReference id="p.a" application="subTypesOnly"/>', 'sub'],
    ['<markerTypeReference id="res.problemmarker"/>', 'a plain sub'],
    ['', 'a sub'],
  ]) {
    it(`list ${expected} for ${reference || 'no reference'}`, () => {
      const { registry } = of(TYPES + support(`<markerContentGenerator id="g">${reference}</markerContentGenerator>`));
      assert.deepEqual(shown(registry, MARKERS, 'g', 'none'), [expected]);
    });
  }

  it('append fields and types through a ring of extensions, beside a change from markers.json', () => {
    const xml = support(`
      <markerField id="f" class="F"/>
      <markerContentGenerator id="g"><markerFieldReference id="f"/></markerContentGenerator>
      <markerContentGenerator id="h">
        <markerTypeReference id="p.sub"/><markerFieldReference id="ide.descriptionField"/><markerFieldReference id="ide.idField"/>
      </markerContentGenerator>
      <markerContentGeneratorExtension generatorId="ide.tasksGenerator" id="g"/>
      <markerContentGeneratorExtension generatorId="g" id="h"/>
      <markerContentGeneratorExtension generatorId="h" id="g"/>`);
    const config = { views: [{ id: 'tasks', fields: ['description'] }] };
    const { registry, declarations } = of(TYPES + xml, config);
    const columnsOf = ({ views }, id) => views.get(id).columns.map(({ field }) => field.id);
    assert.deepEqual(shown(registry, MARKERS, 'tasks', 'none'), ['sub']);
    assert.deepEqual(columnsOf(registry, 'tasks'), ['description', 'id']);
    assert.deepEqual(columnsOf(registry, 'g'), ['severity', 'description', 'resource', 'path', 'location', 'id']);

    const client = {
      origin: 'client',
      declarations: config,
      providers: [{ kind: 'fields', id: 'F', compute: () => 1 }],
    };
    const bound = buildRegistry([{ origin: 'p', declarations }, client], FOLDERS);
    assert.deepEqual([columnsOf(bound, 'tasks'), bound.unbound], [['description', 'f', 'id'], []]);
  });
});

describe('Filters', () => {
  const markers = { ...MARKERS, '/x/': { severity: 'warning' }, x: { severity: 'error' } };
  for (const [rest, expected] of [
    ['severity="WARNING">', '/x/'],
    ['onDescription="!a">', 'x /x/ sub'],
    ['onDescription="/x/">', '/x/'],
    ['><selectedType markerId="p.a"/><selectedType markerId="gone"/>', 'a'],
    ['><selectedType markerId="gone"/>', 'x /x/ a plain sub'],
  ]) {
    it(`pass ${expected} for ${rest}`, () => {
      const { registry } = of(TYPES + support(`<problemFilter id="f" ${rest}</problemFilter>`));
      assert.deepEqual(shown(registry, markers, 'problems', 'none', ['f']), [expected]);
    });
  }

  it("start enabled, join their generator, and know Eclipse's own values", () => {
    const xml = `<markerContentGeneratorExtension generatorId="ide.tasksGenerator">
      <markerFieldConfiguration id="f" scope="ON_SELECTED_ONLY" values="V"/>
      <markerFieldConfiguration id="g" enabled="false" values="org.eclipse.ui.internal.views.markers.AllErrorsParameters"/>
    </markerContentGeneratorExtension>`;
    assert.deepEqual(of(support(xml)).declarations.filters, [
      { id: 'f', view: 'tasks', enabled: true, scope: 'selectedOnly', provider: 'V' },
      { id: 'g', view: 'tasks', enabled: false, severity: 'error' },
    ]);
  });
});

describe('Groupings', () => {
  const entry = (id, grouping) => `<markerGroupingEntry id="${id}" markerGrouping="${grouping}" priority="1"/>`;
  const mapping = (value, id) => `<markerAttributeMapping value="${value}" markerGroupingEntry="${id}"/>`;
  const rule = (attribute, ...mappings) =>
    `<markerAttributeGrouping markerType="p.a" attribute="${attribute}">${mappings.join('')}</markerAttributeGrouping>`;

  it('take the first mapping, name priorities, and share a rule', () => {
    const xml = `<markerGrouping id="g"/><markerGrouping id="h"/>${entry('A', 'g')}${entry('B', 'g')}${entry('C', 'h')}
      ${rule('priority', mapping(2, 'A'), mapping(2, 'B'), mapping(0, 'C'))}`;
    const { registry } = of(TYPES + support(xml));
    const markers = { high: { type: 'p.sub', priority: 'high' }, low: { type: 'p.a', priority: 'low' } };
    assert.deepEqual(shown(registry, markers, 'problems', 'g'), ['A: high', 'Other: low']);
    assert.deepEqual(shown(registry, markers, 'problems', 'h'), ['C: low', 'Other: high']);
  });

  it('keep nested entries from top-level rules', () => {
    const xml = `<markerGrouping id="g">${entry('A', 'g')}</markerGrouping>${rule('x', mapping(1, 'A'))}`;
    assert.match(of(TYPES + support(xml)).losses.join(), /The grouping entry "A" is not declared/);
  });

  it('add entries to Severity, and leave it as it was for others', () => {
    const { registry } = of(TYPES + support(entry('Fatal', 'ide.severity') + rule('severity', mapping(3, 'Fatal'))));
    const markers = { a: { type: 'p.a', severity: 3 }, b: { severity: 'error' } };
    assert.deepEqual(shown(registry, markers, 'problems'), ['Errors: b', 'Fatal: a']);
    assert.deepEqual(shown(load().registry, markers, 'all', 'severity'), ['Errors: b', 'Other: a']);
  });
});

describe('Classes', () => {
  it('order updaters by what they require', () => {
    const updater = (id, required) =>
      `<updater id="${id}" class="${id}"><required-updater id="${required}"/></updater>`;
    const xml = updater('A', 'B') + updater('B', 'C') + updater('C', 'A');
    const { declarations, losses } = of(extension('markerUpdaters', xml));
    assert.deepEqual(declarations.updaters, [{ provider: 'C' }, { provider: 'B' }, { provider: 'A' }]);
    assert.deepEqual(losses, ['<required-updater> A: The updaters require each other.']);
  });

  it('bind decorators that have one', () => {
    const { declarations, losses } = of(extension('decorators', '<decorator class="D:data"/><decorator id="image"/>'));
    assert.deepEqual(declarations.decorators, [{ type: 'marker', provider: 'D' }]);
    assert.match(losses.join(), /^<decorator> image: /);
  });
});

describe('Annotations', () => {
  const annotationsOf = (types, specifications) =>
    of(TYPES + extension('annotationTypes', types) + extension('specifications', specifications)).declarations
      .annotations;

  it('merge specifications, first value first, and inherit the rest', () =>
    assert.deepEqual(
      annotationsOf(
        '<type name="x" super="y" markerType="p.a"/><type name="y" super="x"/>',
        `<specification annotationType="x" colorPreferenceValue="1,2,3" textStylePreferenceValue="BOX"/>
         <specification annotationType="x" colorPreferenceValue="9,9,9" symbolicIcon="task"/>
         <specification annotationType="y" textPreferenceValue="true" presentationLayer="4"/>`,
      ),
      [{ type: 'p.a', color: '#010203', textStyle: 'squiggles', icon: 'tasklist', overviewRuler: false, layer: 4 }],
    ));

  it("let a mapping with a severity displace a specification's without one", () => {
    const [only, ...others] = annotationsOf(
      '<type name="text.error" markerType="p.a" markerSeverity="2"/>',
      '<specification annotationType="x" markerType="p.a"/>',
    );
    assert.deepEqual([only.severity, only.color, others], ['error', 'editorError.foreground', []]);
  });
});

describe('The sample plug-ins', () => {
  let bundles;
  before(async () => (bundles = await bundlesIn('test/fixtures/eclipse')));

  it('account for what is lost and what waits', () => {
    const { losses, registry } = loaded(bundles);
    assert.deepEqual(losses, [
      '<markerAttributeMapping> 99: The grouping entry "lang.missing" is not declared.',
      '<type> lang.occurrence: No marker has this annotation type.',
    ]);
    const waiting = registry.unbound.map(({ provider }) => provider);
    assert.deepEqual(waiting, ['com.example.OwnerField', 'com.example.Mine', 'com.example.Fixes']);
  });

  it('keep a resolution generator exact, and find an icon', () => {
    const { resolutionGenerators, annotations } = loaded(bundles).declarations;
    const type = { id: 'com.example.lang.core.problem', match: 'typeOnly' };
    assert.deepEqual(resolutionGenerators, [
      { provider: 'com.example.Fixes', type, attributes: { severity: 'warning' } },
    ]);
    const [{ color, textStyle, icon, layer }] = annotations;
    assert.deepEqual([color, textStyle, icon, layer], ['#ff8000', 'dashedBox', 'ui/icons/dot.svg', 5]);
  });

  it('give the same views when converted', () => assertConvertsAlike(bundles));

  it('are merged into a markers.json once, and add nothing beside it', () => {
    const { text } = convert(bundles, '{\r\n  // Ours\r\n  "markerTypes": [{ "id": "review" }]\r\n}');
    assert.match(text, /\/\/ Ours\r\n.*"review".*"com\.example\.lang\.core\.problem"/s);
    assert.equal(convert(bundles, text).text, text);
    const beside = loaded(bundles, load(text).file.declarations);
    assert.deepEqual([beside.declarations, beside.losses], [{}, loaded(bundles).losses]);
  });

  it('give way to a view of markers.json, which keeps their groupings', () => {
    const { registry, losses } = loaded(bundles, { views: [{ id: 'com.example.lang.ui.view', name: 'Ours' }] });
    const { name, groupings } = registry.views.get('com.example.lang.ui.view');
    assert.deepEqual([name, groupings.at(-1).label], ['Ours', 'Urgency']);
    assert.match(losses.join(), /com\.example\.lang\.ui\.view .*declares this id differently/);
  });

  it('translate soundly, with a note for each element, whichever values are wrong', () => {
    const odd = ['', '__proto__', 'constructor', '*', '-1', 'problems', 'lang.fatal', 'org.eclipse.ui.ide.severity'];
    const sizeOf = ({ children }) => children.reduce((sum, child) => sum + sizeOf(child), 1);
    const total = bundles.flatMap(({ extensions }) => extensions).reduce((sum, one) => sum + sizeOf(one), 0);
    const check = (changes) => {
      const replacements = new Map(changes);
      let count = 0;
      const change = ([name, value]) => [name, name === 'point' ? value : (replacements.get(count++) ?? value)];
      const damage = ({ attributes, children, ...rest }) => ({
        ...rest,
        attributes: Object.fromEntries(Object.entries(attributes).map(change)),
        children: children.map(damage),
      });
      const { notes } = loaded(bundles.map((one) => ({ ...one, extensions: one.extensions.map(damage) })));
      // The four extensions that declare no type have no note of their own.
      assert.equal(notes.length, total - 4);
    };
    const changes = fc.array(fc.tuple(fc.nat(95), fc.constantFrom(...odd)), { maxLength: 12 });
    fc.assert(fc.property(changes, check), { seed: 8, numRuns: 300 });
  });
});
