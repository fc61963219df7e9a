import assert from 'node:assert/strict';
import { rangeOf } from '../../../../../src/core/model/text/range';
import {
  conflictsIn,
  messageDecorations,
  messagesOf,
} from '../../../../../src/core/presentation/annotations/inlineMessages';
import { marker, registryOf } from './fixtures';

const at = (line, severity, message, rest = {}, type = 'problem') =>
  marker(type, { message, ...(severity && { severity }) }, { range: rangeOf(line, 0, line, 1), ...rest });
const strokes = (markers, severities, config = {}, tintsLine = false) =>
  messageDecorations(messagesOf(markers, registryOf(config), { severities, tintsLine }));
const texts = (...args: Parameters<typeof strokes>) => strokes(...args).map(({ part, text }) => text ?? part);

describe('Inline messages', () => {
  it('are for the problems of the chosen severities, of which none counts as info', () => {
    const markers = [at(0, 'error', 'e'), at(1, 'warning', 'w'), at(2, '', 'none'), at(3, '', 'task', {}, 'task')];
    assert.deepEqual(texts(markers, ['error', 'info']), ['e', 'none']);
    assert.deepEqual(texts(markers, []), []);
  });

  it('show the worst of a line, on one line, in its colour, and count the others', () => {
    const [stroke] = strokes([at(0, 'warning', 'low'), at(0, 'error', 'top\r\n\fmost')], ['error', 'warning']);
    assert.deepEqual([stroke.text, stroke.style.color], ['top most (+1)', 'editorError.foreground']);
  });

  it('neither show nor count what is suppressed, in the baseline, a repeat, unplaced or on a whole file', () => {
    const hidden = [{ isBaselined: true }, { isRepeat: true }, { unplaced: true }, { range: undefined }];
    const markers = [at(0, 'error', 'quiet'), ...hidden.map((rest) => at(0, 'error', 'x', rest)), at(0, 'error', 'ok')];
    assert.deepEqual(texts(markers, ['error'], { suppressions: [{ message: 'quiet' }] }), ['ok']);
  });

  it('come from markers.json too, by layer, once each and with no tint of their own', () => {
    const annotations = [
      { type: 'problem', inlineMessage: true },
      { type: 'task', inlineMessage: true },
    ];
    const markers = [at(0, 'error', 'e'), at(1, 'error', 'low'), at(1, '', 'task', {}, 'task'), at(1, '', '')];
    assert.deepEqual(texts(markers, [], { annotations }, true), ['task (+1)', 'e']);
    assert.deepEqual(texts(markers, ['error'], { annotations }, true), ['task (+1)', 'e', 'tint']);
  });
});

describe('Merge conflicts', () => {
  const conflict = ['<<<<<<< HEAD', 'a', '||||||| base', 'b', '=======', 'c', '>>>>>>> other'];

  for (const end of ['\n', '\r\n']) {
    it(`reach from their first line to their last, with ${JSON.stringify(end)}`, () =>
      assert.deepEqual(conflictsIn(['x', ...conflict, 'y', ...conflict].join(end)), [
        [1, 7],
        [9, 15],
      ]));
  }

  it('are neither unclosed nor in the middle of a line', () => {
    assert.deepEqual(conflictsIn(conflict.slice(0, -1).join('\n')), []);
    assert.deepEqual(conflictsIn(conflict.map((line) => `// ${line}`).join('\n')), []);
  });
});
