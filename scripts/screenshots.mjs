// npm run screenshots: retakes the README's pictures and their transcripts from the demo, in the embedded VS Code.
import { packageExtension } from './packaging/vsix.mjs';
import { recordCleanUp } from './screenshots/cleanUpAnimation.mjs';
import { photographViews } from './screenshots/viewPictures.mjs';

await packageExtension();
await recordCleanUp();
await photographViews();
