const marks = { pass: '✔', fail: '✖', skip: '-' };
const seconds = (milliseconds) => `${(milliseconds / 1000).toFixed(1)} s`;

/** Prints results as they arrive, then the failures, the commands that install missing programs, and the totals. */
export function createReport() {
  const counts = { pass: 0, fail: 0, skip: 0 };
  const failures = [];
  const installCommands = new Set();
  let currentFile;

  function add({ kind, path, duration, error, text, installCommand }) {
    if (kind === 'log') return console.log(text);
    if (kind === 'missing') {
      installCommands.add(installCommand);
      kind = process.env.CI === 'true' ? 'fail' : 'skip';
    }
    const [file, ...titles] = path;
    if (file !== currentFile) console.log(`\n${(currentFile = file)}`);
    console.log(`  ${marks[kind]} ${titles.join(' › ')}${duration >= 1000 ? ` (${seconds(duration)})` : ''}`);
    counts[kind]++;
    if (error) console.log(error.split(/\n\s+at /)[0].replace(/^/gm, '      '));
    if (kind === 'fail') failures.push(`${path.join(' › ')}\n${withoutRunnerFrames(error)}`);
  }

  return {
    add,

    /** Takes the results of one job. While other jobs run too, a file's lines are held back until the file ends. */
    begin(title, { isAlone }) {
      const start = performance.now();
      const held = [];
      const flush = () => held.splice(0).forEach(add);
      return {
        add(event) {
          if (event.path && held.some(({ path }) => path && path[0] !== event.path[0])) flush();
          held.push(event);
          if (isAlone) flush();
        },
        end() {
          flush();
          console.log(`\n${title} took ${seconds(performance.now() - start)}`);
        },
      };
    },

    /** Returns whether the run is a success. */
    finish() {
      failures.forEach((failure, index) => console.log(`\n${index + 1}) ${failure}`));
      if (installCommands.size > 0) {
        console.log(
          `\nSome tests need programs that are missing. To install them:\n  ${[...installCommands].sort().join('\n  ')}`,
        );
      }
      if (counts.pass + counts.fail === 0) console.log('\nNo test ran.');
      console.log(`\n${counts.pass} passed, ${counts.fail} failed, ${counts.skip} skipped`);
      return counts.fail === 0 && counts.pass > 0;
    },
  };
}

function withoutRunnerFrames(stack) {
  return stack.replace(/\n\s+at .*(node:internal|node_modules[\\/]mocha[\\/]).*/g, '');
}
