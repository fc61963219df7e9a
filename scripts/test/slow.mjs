/** What a plain `npm test` leaves out, so that it ends within ten minutes on two cores. CI runs these too. */
const slow = [
  'integration/fixes/servers/differential',
  'integration/fixes/servers/eslint',
  'integration/fixes/servers/typescript',
  'integration/fixes/typescriptFixes/',
  'integration/sources/coldServers/',
  'integration/sources/faults/',
  'integration/sources/tools/',
  'ui/fixes/serverFixes',
  'ui/host/demo',
  'ui/host/workbench',
  'ui/keeping/storage',
  'ui/sources/scanning',
];

export const isSlow = (file) => slow.some((start) => file.startsWith(start));
