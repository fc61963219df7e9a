import { packageExtension } from './packaging/vsix.mjs';
import { vsix } from './project.mjs';

await packageExtension();
console.log(vsix);
