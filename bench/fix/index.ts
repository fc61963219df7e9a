// Bulk fixes through tools and through TypeScript. FIX_TOOL=ESLint, Ruff or TypeScript runs one of them.
import { benchCodeActions } from './codeActions';
import { benchTools } from './tools';

const isChosen = (name: string): boolean => name === (process.env.FIX_TOOL ?? name);

async function main(): Promise<void> {
  await benchTools(isChosen);
  if (isChosen('TypeScript')) await benchCodeActions();
}

void main();
