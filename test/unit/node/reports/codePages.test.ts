import iconv from 'iconv-lite';
import assert from 'node:assert/strict';
import { likeliestCodePage, systemCodePages } from '../../../../src/node/reports/codePages';
import { decodeReport, OutputDecoder } from '../../../../src/node/reports/decodeReport';
import { folderWith, isWindows } from '../../../support/disk';
import { importFile } from '../../core/tools/importing';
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
  utf8: [...WESTERN, ...RUSSIAN, '未声明的标识符'],
};
const lineWith = (message) => `a.c(1,1): error C2065: ${message}\r\n`;

for (const [codePage, messages] of Object.entries(TEXTS)) {
  it(`A log in ${codePage} is recognised`, () => {
    const lines = [...messages.map(lineWith), messages.map(lineWith).join('')];
    assert.deepEqual(
      lines.map((line) => decodeReport(iconv.encode(line, codePage), 'utf8')),
      lines,
    );
  });
}

it('The code pages of the settings and the system are preferred, unless they give nonsense', () => {
  const polish = 'Nie można odnaleźć określonego pliku, błąd składni';
  for (const [text, codePage, expected] of [
    [polish, 'cp852', ['cp1250', 'cp852']],
    [polish, 'cp1250', ['cp1250', 'cp852']],
    ['Δεν βρέθηκε το αρχείο', 'cp737', ['cp1253', 'cp737']],
    ['нет типа', 'koi8r', ['koi8r']],
    ['Die Größe', 'cp850', ['windows1252']],
  ] as const)
    assert.equal(likeliestCodePage(iconv.encode(text, codePage), expected), codePage);
});

it('Windows names its two code pages', function () {
  if (!isWindows) this.skip();
  assert.match(systemCodePages().join(), /^cp\d+,cp\d+$/);
});

it('A report file, a check’s output and its last words are decoded, and so are the paths in them', async () => {
  const log = iconv.encode('Größe.c(1,1): error C2065: ungültig\r\n', 'cp850');
  const root = folderWith({
    'Größe.c': 'x',
    'a.log': log,
    failure: iconv.encode('Zugriff für Sie verweigert', 'cp850'),
  });
  const printing = (name) => [process.execPath, '-e', `fs.writeSync(1, fs.readFileSync('${name}')); process.exit(2)`];
  for (const report of [await importFile(root, 'a.log'), await check(root, printing('a.log'))])
    assert.deepEqual(
      flat(root, report).map(({ path, message }) => `${path} ${message}`),
      ['Größe.c ungültig'],
    );
  await assert.rejects(check(root, printing('failure')), /It said: Zugriff für Sie verweigert/);
});

it('Output is decoded as it comes, wherever it is cut', () => {
  const text = 'start\n定義されていない識別子です。\n構文が不正';
  for (const codePage of ['utf8', 'cp932']) {
    const decoder = new OutputDecoder('utf8');
    const pieces = [...iconv.encode(text, codePage)].map((byte) => decoder.write(Uint8Array.of(byte)));
    assert.deepEqual([pieces[0], pieces.join('') + decoder.end()], ['s', text]);
  }
});
