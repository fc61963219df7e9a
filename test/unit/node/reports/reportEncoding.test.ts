import iconv from 'iconv-lite';
import assert from 'node:assert/strict';
import { decoderFor } from '../../../../src/core/model/text/charset';
import { declaredCheck } from '../../../../src/core/sources/tools/projectCheck';
import { runWithReport } from '../../../../src/core/sources/tools/run';
import { encodingOfCheck } from '../../../../src/node/tools/runCheck';
import { folderWith } from '../../../support/disk';
import { at, importFile, importOutput, result, sarif } from '../../core/sources/tools/importing';
import { check, flat } from '../tools/checking';

const WESTERN = [
  'Ungültiger Wert',
  'Die Größe ist unbekannt',
  'Bezeichner geändert',
  'Überlauf möglich',
  'Öffnen fehlgeschlagen',
  "identificateur non déclaré, impossible d'accéder à la propriété",
  'échec',
  'paramètre non utilisé',
  'café',
  'declaración no válida',
  'número de año',
  'la variabile è già definita',
  'okänd typ på raden',
];
const RUSSIAN = ['необъявленный идентификатор', 'Не удается найти файл', 'переменная x не используется', 'нет типа'];
const TEXTS = {
  cp850: [...WESTERN, 'declaração inválida', 'ugyldig størrelse', '┌── expected ──┐'],
  cp437: [...WESTERN, '╒══ expected ══╕'],
  cp1252: [
    ...WESTERN,
    'declaração inválida',
    'ugyldig størrelse',
    '‘x’ isn’t used – see “notes”…',
    '„x“ fehlt',
    '«\xa0x\xa0» inconnu\xa0: 5 €, £3, 20°C, 5 µs, m², © Acme™',
    'ÉCHEC',
  ],
  cp866: RUSSIAN,
  cp1251: RUSSIAN,
  cp932: ['定義されていない識別子です。', "'x': ローカル変数は 1 度も使われていません。", '構文が不正'],
  cp936: ['未声明的标识符', '“x”: 未引用的局部变量', '找不到文件', '变量x未定义'],
  cp949: ['선언되지 않은 식별자입니다.'],
  cp950: ['未宣告的識別項'],
  eucjp: ['定義されていない識別子です。'],
  cp852: ['Nie można odnaleźć określonego pliku, błąd składni'],
  cp1250: ['Nie można odnaleźć określonego pliku, błąd składni'],
  cp737: ['Δεν βρέθηκε το αρχείο'],
  koi8r: ['нет типа'],
  utf8: [...WESTERN, ...RUSSIAN, '未声明的标识符'],
};
const lineWith = (message) => `a.c(1,1): error C2065: ${message}\r\n`;

const placesIn = (root, report) => flat(root, report).map(({ path, line, column }) => `${path}:${line}:${column}`);
const messagesIn = (root, report) => flat(root, report).map(({ message }) => message);
const printing = (name) => [process.execPath, '-e', `fs.writeSync(1, fs.readFileSync('${name}')); process.exit(2)`];
const NAMES_THE_KEY = /read as utf8 but is in another encoding.* Name its "encoding" under "checks" or "reports"/;

for (const [codePage, messages] of Object.entries(TEXTS)) {
  const log = iconv.encode(messages.map(lineWith).join(''), codePage);

  it(`A log in ${codePage} is read with "encoding", or with files.encoding`, async () => {
    const root = folderWith({ 'a.c': 'x' });
    for (const named of [{ reportEncoding: codePage, encoding: 'windows1252' }, { encoding: codePage }]) {
      const report = await importOutput(root, log, named);
      assert.deepEqual([messagesIn(root, report), report.doubts], [messages, undefined]);
    }
  });

  it(`A log in ${codePage} has its findings at their places without either`, async () => {
    const root = folderWith({ 'a.c': 'x' });
    const report = await importOutput(root, log);
    assert.deepEqual(
      placesIn(root, report),
      messages.map(() => 'a.c:1:1'),
    );
    assert.equal(report.doubts?.misreadAs, codePage === 'utf8' ? undefined : 'utf8');
  });
}

it('A report file, a check’s output and its last words are decoded, and so are the paths in them', async () => {
  const log = iconv.encode('Größe.c(1,1): error C2065: ungültig\r\n', 'cp850');
  const root = folderWith({
    'Größe.c': 'x',
    'a.log': log,
    failure: iconv.encode('Zugriff für Sie verweigert', 'cp850'),
  });
  const encoding = 'cp850';
  for (const report of [
    await importFile(root, 'a.log', { reportEncoding: encoding }),
    await check(root, printing('a.log'), { encoding }),
  ])
    assert.deepEqual(
      flat(root, report).map(({ path, message }) => `${path} ${message}`),
      ['Größe.c ungültig'],
    );
  await assert.rejects(check(root, printing('failure'), { encoding }), /It said: Zugriff für Sie verweigert/);
  await assert.rejects(check(root, printing('failure')), NAMES_THE_KEY);
  await assert.rejects(importFile(root, 'failure'), NAMES_THE_KEY);
});

describe('A log that is read in the wrong encoding', () => {
  const FILES = ['a.c', 'a.py', 'Größe.c', 'один.h', 'два.h'];
  const project = (more = {}) =>
    folderWith({ ...Object.fromEntries(FILES.map((name) => [name, '\nint x;'])), ...more });

  for (const [line, codePage, place] of [
    ['a.c:2:5: ошибка: нет типа', 'cp1251', 'a.c:2:5'],
    ['a.c:2:5: 오류: 선언되지', 'cp949', 'a.c:2:5'],
    ['a.py:2:5: нет типа', 'cp866', 'a.py:2:5'],
    ['a.c(2,5)\xa0: error C2065\xa0: non déclaré', 'cp1252', 'a.c:2:5'],
    ['a.c(2,5)\xa0: error C2065: non déclaré', 'cp1252', 'a.c:2:5'],
    ['Größe.c(2,5): error C2065: m', 'cp850', 'Größe.c:2:5'],
    // Either header would fit, so it is listed without a file.
    ['два.h(2,5): error C2065: m', 'cp1251', '?\ufffd\ufffd\ufffd.h:2:undefined'],
  ]) {
    it(`gives the finding in ${line}`, async () => {
      const root = project();
      assert.deepEqual(placesIn(root, await importOutput(root, iconv.encode(line, codePage))), [place]);
    });
  }

  it('takes a garbled severity for an error, unless the message names a warning', async () => {
    const log = [
      'a.c:1:1: ошибка: нет типа',
      'a.c:2:5: предупреждение: нет типа [-Wimplicit]',
      'A.java:1: предупреждение: [cast] лишнее',
      'int x;',
      '    ^',
    ];
    const root = project({ 'A.java': 'int x;' });
    const report = await importOutput(root, iconv.encode(log.join('\n'), 'cp1251'));
    assert.deepEqual(
      flat(root, report).map(({ column, severity, source, code }) => [column, severity, source, code].join(' ')),
      ['1 error gcc ', '5 warning gcc -Wimplicit', '5 warning javac cast'],
    );
  });

  it('leaves its run complete, with a note that names the key', async () => {
    const root = project({ 'a.log': iconv.encode('a.c:2:5: ошибка: нет типа', 'cp1251') });
    const command = printing('a.log');
    const report = await check(root, command);
    const { verdict, caveats } = runWithReport(declaredCheck({ id: 'cc', command }), new Map(), report);
    assert.deepEqual([verdict, caveats.map(({ severity }) => severity)], ['complete', ['info']]);
    assert.match(caveats[0].message, NAMES_THE_KEY);
    assert.equal(flat(root, report)[0].severity, 'error');
  });

  it('keeps the rest of its text after one stray byte', async () => {
    const root = project();
    const report = await importOutput(root, Buffer.concat([Buffer.from(lineWith('größer')), Buffer.of(0xe9)]));
    assert.deepEqual([messagesIn(root, report), report.doubts.misreadAs], [['größer'], 'utf8']);
  });

  it('has no fix that would write its garbled text', async () => {
    const replacements = [{ deletedRegion: { startLine: 2 }, insertedContent: { text: 'é' } }];
    const fixes = [{ artifactChanges: [{ artifactLocation: { uri: 'a.c' }, replacements }] }];
    const bytes = Buffer.from(JSON.stringify(sarif([result(at('a.c', { startLine: 2 }), { fixes })])), 'latin1');
    const fixOf = async (named?) => (await importOutput(project(), bytes, named)).files[0].findings[0].fixes[0];
    const refused = await fixOf();
    assert.deepEqual(refused.edits, []);
    assert.match(refused.refusal, /"encoding"/);
    assert.equal((await fixOf({ reportEncoding: 'latin1' })).edits[0].text, 'é');
  });
});

describe('files.encoding', () => {
  const xml = (declaration) => `${declaration}<results><error id="i" msg="é"/></results>`;
  const read = async (report, named) => {
    const root = folderWith({ 'a.c': 'x' });
    const imported = await importOutput(root, report, named);
    return [...messagesIn(root, imported), imported.doubts?.misreadAs];
  };

  for (const encoding of ['windows1252', 'utf16le']) {
    it(`as ${encoding} does not apply to valid UTF-8 or a built-in tool`, async () => {
      for (const report of [[{ filePath: 'a', messages: [{ message: 'é' }] }], xml(''), lineWith('é')])
        assert.deepEqual(await read(report, { encoding }), ['é', undefined]);
      for (const declared of [{ command: 'npx tsc -p .' }, { command: 'npm run lint', tool: 'eslint' }])
        assert.equal(encodingOfCheck({ id: 'a', ...declared }), 'utf8');
    });
  }

  it('applies to other text, unless it is UTF-16', async () => {
    const log = Buffer.from(lineWith('é'), 'latin1');
    assert.deepEqual(await read(log, { encoding: 'windows1252' }), ['é', undefined]);
    assert.deepEqual(await read(log, { encoding: 'utf16le' }), ['\ufffd', 'utf8']);
  });

  it('yields to an XML declaration, that to "encoding", and that to a byte-order mark', async () => {
    const declaring = (charset) => xml(`<?xml version="1.0" encoding="${charset}"?>`);
    for (const [report, named] of [
      [Buffer.from(declaring('ISO-8859-1'), 'latin1'), { encoding: 'cp866' }],
      [Buffer.from(declaring('UTF-8'), 'latin1'), { reportEncoding: 'latin1' }],
      [`\ufeff${declaring('ISO-8859-1')}`, { reportEncoding: 'cp866' }],
    ])
      assert.deepEqual(await read(report, named), ['é', undefined]);
  });
});

it('Output is decoded as it comes, wherever it is cut', () => {
  const text = 'start\n定義されていない識別子です。\n構文が不正';
  for (const encoding of ['utf8', 'cp932']) {
    const decoder = decoderFor(encoding);
    const pieces = [...iconv.encode(text, encoding)].map((byte) => decoder.write(Buffer.of(byte)));
    assert.deepEqual([pieces[0], pieces.join('') + (decoder.end() ?? '')], ['s', text]);
  }
});
