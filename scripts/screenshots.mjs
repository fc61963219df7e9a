// npm run screenshots: retakes the README's pictures and their transcripts from the demo, in the embedded VS Code.
import { filmCleanUp } from './screenshots/cleanUp.mjs';
import { photographViews } from './screenshots/views.mjs';
import { packageExtension } from './vsix.mjs';

await packageExtension();
await filmCleanUp();
await photographViews();
