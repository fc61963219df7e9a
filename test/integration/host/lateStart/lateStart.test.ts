import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { eventually } from '../../../support/editor';
import { messages } from '../../../support/markers';

it('starts when an open file already has problems', async () => {
  assert.deepEqual(await vscode.extensions.getExtension('marker-workbench.early-linter').activate(), {
    wasFirst: true,
  });
  await eventually(async () => assert.deepEqual(await messages(), ['early']));
});
