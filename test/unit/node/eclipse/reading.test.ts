import fc from 'fast-check';
import assert from 'node:assert/strict';
import { parseManifest } from '../../../../src/core/eclipse/bundle';
import { localize, parseProperties } from '../../../../src/core/eclipse/javaProperties';
import { filesUnder, readBundle } from '../../../../src/node/eclipse/readBundle';
import { folderWith } from '../../../support/disk';
import { loaded } from '../../core/eclipse/notation';

const SEEDED = { seed: 8, numRuns: 1000 };
const soupOf = (...parts) => fc.array(fc.constantFrom(...parts), { maxLength: 30 }).map((all) => all.join(''));

describe('Properties', () => {
  for (const [text, expected] of [
    ['a=1\nb : 2\r\nc 3\rd', { a: '1', b: '2', c: '3', d: '' }],
    ['# x\\\n  ! y\n a = = b ', { a: '= b ' }],
    ['a=one \\\r\n   # two\\\\\nb=2', { a: 'one # two\\', b: '2' }],
    ['a\\ \\=b=\\u00e9\\t\\q\\', { 'a =b': 'é\tq' }],
    ['a=C:\\users', { a: 'C:\\users' }],
  ]) {
    it(`read ${JSON.stringify(text)}`, () => assert.deepEqual(Object.fromEntries(parseProperties(text)), expected));
  }

  for (const [value, expected] of [
    ['%a', 'A'],
    ['%a b', 'A'],
    ['%x b c', 'b c'],
    ['%x', '%x'],
    ['%%a', '%a'],
  ]) {
    it(`turn ${value} into ${expected}`, () =>
      assert.equal(
        localize(value, (key) => ({ a: 'A' })[key]),
        expected,
      ));
  }

  it('give back whatever was escaped, after any text', () => {
    const escape = (text) =>
      text.replace(/[^a-z]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
    const soup = soupOf('\\', '\\u', '0', 'a', '=', ':', ' ', '#', '\n', '\r', '\0');
    const text = fc.string({ unit: 'binary' });
    const holds = (before, key, value) =>
      parseProperties(`${before}\r\n\r\n${escape(key)}=${escape(value)}`).get(key) === value;
    fc.assert(fc.property(soup, text, text, holds), SEEDED);
  });
});

describe('Manifests', () => {
  for (const [text, id] of [
    ['Bundle-SymbolicName: a.\r\n b;singl\r\n eton:=true', 'a.b'],
    ['bundle-symbolicname:a ; x=1; singleton:="true"\n', 'a'],
    ['Bundle-SymbolicName: a;singleton=true\nFragment-Host: h;bundle-version="[1,2)"', 'h'],
    ['Bundle-SymbolicName: a;singleton:=true\n\nName: x\nFragment-Host: h', 'a'],
  ]) {
    it(`give ${id} for ${JSON.stringify(text)}`, () => assert.equal(parseManifest(text).id, id));
  }

  it('give an id or a clear error for any text', () => {
    const soup = soupOf('Bundle-SymbolicName:', 'Fragment-Host:', ';singleton:=true', 'a', ';', '"', ' ', '\n', '\r');
    const check = (text) => {
      let id;
      try {
        ({ id } = parseManifest(text));
      } catch (error) {
        return assert.match(error.message, /^Its? .*Bundle-SymbolicName/);
      }
      assert.match(id, /^[^;\r\n]+$/);
    };
    fc.assert(fc.property(soup, check), SEEDED);
  });
});

describe('A bundle', () => {
  const MANIFEST = 'META-INF/MANIFEST.MF';
  const xmlNaming = (name) =>
    `<plugin>\n<extension point="org.eclipse.core.resources.markers" id="t" name="${name}"/></plugin>`;
  const SOUND = {
    'plugin.xml': xmlNaming('%t'),
    [MANIFEST]: 'Bundle-SymbolicName: p;singleton:=true\nBundle-Localization: plugin',
    'plugin.properties': 't=Größe',
  };
  function read(changes, locale = 'en', previous?) {
    const files = Object.entries({ ...SOUND, ...changes }).filter(([, content]) => content !== undefined);
    return readBundle(filesUnder(folderWith(Object.fromEntries(files))), 'plugin.xml', locale, previous);
  }
  const labelOf = ({ bundle }) => loaded([bundle]).registry.types.nameOf('p.t');

  for (const [name, encode] of [
    ['ISO-8859-1', (text) => Buffer.from(text, 'latin1')],
    ['a BOM and CRLF', (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`],
    ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ]) {
    it(`is read when saved with ${name}`, async () => {
      const all = Object.fromEntries(Object.entries(SOUND).map(([path, text]) => [path, encode(text)]));
      assert.equal(labelOf(await read(all)), 'Größe');
      assert.equal(labelOf(await read({ 'plugin.xml': encode(xmlNaming('é &amp; ß')) })), 'é & ß');
    });
  }

  for (const [locale, label] of [
    ['de-ch', 'CH'],
    ['de-at', 'DE'],
    ['de', 'DE'],
    ['fr', 'Größe'],
  ]) {
    it(`is labelled ${label} in ${locale}`, async () => {
      const files = { 'plugin_de.properties': 't=DE', 'plugin_de_CH.properties': 't=CH', 'plugin_fr.properties': 'u=' };
      assert.equal(labelOf(await read(files, locale)), label);
    });
  }

  for (const [changes, file, cause] of [
    [{ 'plugin.xml': '<plugin>\n<a></b></plugin>' }, 'plugin.xml', /malformed.*line 2/],
    [{ 'plugin.xml': '<project/>' }, 'plugin.xml', /<project>/],
    [{ 'plugin.xml': '<!DOCTYPE p [<!ENTITY a "b">]><plugin/>' }, 'plugin.xml', /entity/],
    [{ 'plugin.xml': ' '.repeat(2 ** 22 + 1) }, 'plugin.xml', /larger than 4 MB/],
    [{ [MANIFEST]: undefined }, 'plugin.xml', /no META-INF\/MANIFEST.MF/],
    [{ [MANIFEST]: 'Bundle-SymbolicName: p' }, MANIFEST, /singleton/],
  ]) {
    it(`is refused for ${cause}`, async () => {
      const { bundle, fault } = await read(changes);
      assert.deepEqual([bundle, fault.file, fault.message.includes(file)], [undefined, file, true]);
      assert.match(fault.message, cause);
    });
  }

  it('stays in force while its XML is malformed', async () =>
    assert.equal(labelOf(await read({ 'plugin.xml': '<plugin' }, 'en', await read({}))), 'Größe'));
});
