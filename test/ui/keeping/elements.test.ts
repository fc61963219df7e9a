import assert from 'node:assert/strict';
import { eventually, launch } from '../../support/workbench';

it('The Problems view groups closed files by element, and a row reveals its element', async () => {
  const code = await launch({
    files: {
      'cart.ts': 'export class Cart {\n  total() {\n    var sum = 0;\n    return sum;\n  }\n}\n',
      'markers.json': JSON.stringify({ rules: [{ id: 'no-var', files: '*.ts', pattern: 'var', message: 'Use let' }] }),
    },
  });
  await code.page.getByRole('tab', { name: /^Markers/ }).click();
  const problems = code.view('Problems');
  await problems.row('Use let').waitFor();
  await problems.clickAction('Group By');
  await code.quickPick.pick('Element');
  await eventually(async () => assert.deepEqual(await problems.labels(), ['Cart.total', 'Use let']));

  await code.contextMenu.open(problems.row('Use let'));
  await code.contextMenu.pick('Reveal Element');
  const selected = () =>
    code.run(({ vscode: { window } }) => window.activeTextEditor?.document.getText(window.activeTextEditor.selection));
  await eventually(async () => assert.equal(await selected(), 'total'));
  await code.screenshot('elements');
});
