import assert from 'node:assert/strict';
import { charsetNamed, decode, hasInvalidBytes, isBinary } from '../../../../src/core/model/text/charset';
import { describeContent } from '../../../../src/node/content/contentDescription';

for (const [what, hex, encoding, expected] of [
  ['UTF-8', '61 c3a9', 'utf8', 'aé'],
  ['an empty file', '', 'utf8', ''],
  ['UTF-8 with a mark, whatever the setting', 'efbbbf c3a9', 'windows1252', 'é'],
  ['UTF-8 that lacks the expected mark', 'c3a9', 'utf8bom', 'é'],
  ['broken UTF-8', '61 e9 62', 'utf8', 'a\ufffdb'],
  ['UTF-16 LE with a mark', 'fffe 6100 2d4e', 'utf8', 'a中'],
  ['UTF-16 BE with a mark', 'feff 0061 4e2d', 'gbk', 'a中'],
  ['UTF-16 LE without one', '6100 e900', 'utf8', 'aé'],
  ['UTF-16 BE without one', '0061 00e9', 'utf8', 'aé'],
  ['Windows-1252', '80 e9', 'windows1252', '€é'],
  ['GBK', 'd6d0', 'gbk', '中'],
  ['Shift JIS', '82a0', 'shiftjis', 'あ'],
  ['an unknown encoding as UTF-8', 'c3a9', 'klingon', 'é'],
  ['nothing from a binary file', '89504e47 0000000d', 'utf8', undefined],
  ['text with a zero byte far in', `${'61'.repeat(512)}00`, 'utf8', `${'a'.repeat(512)}\0`],
]) {
  it(`decodes ${what}`, () => {
    const bytes = Buffer.from(hex.replaceAll(' ', ''), 'hex');
    assert.equal(isBinary(bytes) ? undefined : decode(bytes, encoding), expected);
  });
}

for (const [id, ...names] of [
  ['utf8', 'UTF-8', 'utf8bom', 'utf-8-sig', 'utf8mb4', 'utf-8-unix'],
  ['utf16le', 'UTF-16'],
  ['iso88591', 'ISO-8859-1', 'latin-1', 'iso-latin-1-dos'],
  ['iso88592', 'latin2'],
  ['iso885915', 'latin-9'],
  ['windows1252', 'cp1252', 'win1252'],
  ['windows874', 'cp874'],
  ['shiftjis', 'Shift_JIS', 'sjis', 'cp932', 'Windows-31J'],
  ['gbk', 'cp936'],
  ['cp950', 'Big5'],
  ['euckr', 'cp949', 'EUC-KR'],
  ['gb2312', 'GB2312'],
]) {
  it(`calls ${names.join(', ')} by VS Code's id ${id}`, () =>
    assert.deepEqual(new Set([id, ...names].map(charsetNamed)), new Set([id])));
}

for (const [hex, charset, expected] of [
  ['61e9', 'utf8', true],
  ['efbbbfefbfbd', 'utf8', false],
  ['81', 'windows1252', true],
  ['fffe610062', 'utf16le', true],
]) {
  it(`finds ${hex} ${expected ? 'invalid' : 'valid'} in ${charset}`, () =>
    assert.equal(hasInvalidBytes(Buffer.from(hex, 'hex'), charset), expected));
}

const TYPES = [
  { id: 'legacy', extensions: '.old', charset: 'cp437' },
  { id: 'older', firstLine: '^OLD', base: 'legacy' },
];

for (const [path, text, expected] of [
  ['a.py', '', 'python gbk'],
  ['a.py', '\xef\xbb\xbf# coding: latin-1', 'python utf8 marked'],
  ['a.py', '#!/bin/python\r\n# -*- coding: latin-1 -*-', 'python iso88591'],
  ['a.py', '\n\n# coding: latin-1', 'python gbk'],
  ['a.py', 'open(f, encoding=latin1)', 'python gbk'],
  ['a.py', '# coding: klingon', 'python gbk'],
  ['a', '<?xml version="1.0" encoding=\'Windows-1252\'?>', 'xml windows1252'],
  ['a', '<?xml version="1.0" encoding="UTF-16"?>', 'xml gbk'],
  ['a', '\xff\xfe<\0?\0x\0m\0l\0', 'xml utf16le marked'],
  ['a.css', '@charset "utf-8";', 'css utf8'],
  ['a.old', '', 'legacy cp437'],
  ['a.old', '# coding=cp1251', 'legacy windows1251'],
  ['a', 'OLD', 'older cp437'],
]) {
  it(`describes ${path} with ${JSON.stringify(text)} as ${expected}`, () => {
    const { contentType, charset, byteOrderMark } = describeContent(path, Buffer.from(text, 'latin1'), TYPES, 'gbk');
    assert.equal(`${contentType} ${charset}${byteOrderMark ? ' marked' : ''}`, expected);
  });
}
