import assert from 'node:assert/strict';
import { encodingHazardsOf } from '../../../../src/node/content/editSafety';
import { parseMarked } from '../../../support/notation';

// Each character of the file but the byte-order mark stands for a byte, and «this» is replaced.
for (const [file, text, charset, editorCharset, expected] of [
  ['\xc3\xa9 «a»', 'ü', 'utf8', 'utf8', /^safe/],
  ['\xe9 «a»', 'ü', 'windows1252', 'windows1252', /^safe/],
  ['«a»', 'b', 'iso88592', 'utf8', /^safe/],
  ['\xe9\r\n«a» \xe9', 'b', 'utf8', 'utf8', /^reopen as windows1252/],
  ['\x81\n«a»', 'b', 'utf8', 'utf8', /^reopen as iso88591/],
  ['\xb3\n«a»', 'ł', 'iso88592', 'utf8', /^reopen as iso88592/],
  ['«a»', 'ł', 'iso88592', 'utf8', /^reopen as iso88592/],
  ['\x93\xfa\n«a»', '日', 'shiftjis', 'utf8', /^reopen as shiftjis/],
  ['\xc3\xa9\n«a»', 'é', 'utf8', 'windows1252', /^reopen as utf8/],
  ['\xe9 «a»', 'b', 'utf8', 'utf8', /not valid utf8/],
  ['«a\n\xe9\nb»', '', 'utf8', 'utf8', /not valid utf8/],
  ['\xe9\n«a»', 'é', 'utf8', 'utf8', /not valid utf8/],
  ['\ufeff\xe9\n«a»', 'b', 'utf8', 'utf8', /not valid utf8/],
  ['\xb3 «a»', 'b', 'iso88592', 'utf8', /is iso88592, but VS Code opens it as utf8/],
  ['\xb3\n«a»', '€', 'iso88592', 'utf8', /characters that iso88592 lacks/],
  ['«a»', 'ł', 'windows1252', 'windows1252', /characters that windows1252 lacks/],
] as const) {
  it(`judges "${text}" in ${JSON.stringify(file)}, ${charset} opened as ${editorCharset}: ${expected.source}`, () => {
    const { text: content, range } = parseMarked(file);
    const description = { contentType: undefined, charset, byteOrderMark: file.startsWith('\ufeff') };
    const bytes = Buffer.from(content.replace('\ufeff', '\xef\xbb\xbf'), 'latin1');
    const hazardOf = encodingHazardsOf({ bytes, description, editorCharset });
    const hazard = hazardOf([{ range, text }]);
    assert.match(hazard?.remedy ? `reopen as ${hazard.remedy.charset}` : (hazard?.reason ?? 'safe'), expected);
  });
}
