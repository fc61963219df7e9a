import assert from 'node:assert/strict';
import { ldt, ZEROS } from '../../support/eulumdat';
import { eventually, launch } from '../../support/workbench';

let bench;
before(async () => {
  const files = { 'a.ldt': ldt({ ratios: ZEROS }).join('\n'), 'sound.ldt': ldt().join('\n') };
  bench = await launch({ files, extensions: ['examples/eulumdat'] });
});

it('shows the annotation and the fix of the EULUMDAT example', async () => {
  await bench.open('a.ldt', 32, 0);
  const inline = () =>
    bench.page
      .locator('.view-line [class*=TextEditorDecorationType]')
      .evaluateAll((spans) => spans.map((span) => getComputedStyle(span, '::after').content).join());
  await eventually(async () => assert.match(await inline(), /room.index.0\.6.is.zero/));
  await bench.lightBulb.open();
  await eventually(async () =>
    assert.ok(
      (await bench.lightBulb.items()).includes('Fill in the direct ratios with an estimate (all in workspace)'),
    ),
  );
  await bench.screenshot('eulumdat-fix');
  await bench.page.keyboard.press('Escape');
  await bench.setTheme('light');
  await bench.screenshot('eulumdat-light');
});

it('shows a decorator’s badge until it is disposed', async () => {
  const badge = (name) =>
    bench
      .view('workspace')
      .row(name)
      .locator('.monaco-icon-label')
      .evaluate((label) => getComputedStyle(label, '::after').content);
  await bench.command('workbench.view.explorer');
  await bench.run(async ({ api, uriOf }) => {
    await api.createMarker({ type: 'text', resource: uriOf('sound.ldt'), attributes: { message: 'Z' } });
    const decorate = (_, [{ attributes }]) => ({ badge: attributes.message[0] });
    globalThis.decorating = api.registerDecorator({ id: 'initial', decorate });
  });
  await eventually(async () => assert.equal(await badge('sound.ldt'), '"Z"'));
  await bench.run(() => void globalThis.decorating.dispose());
  await eventually(async () => assert.equal(await badge('sound.ldt'), 'none'));
});
