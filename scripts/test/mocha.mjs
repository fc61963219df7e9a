// Runs mocha, in Node or in the extension host, and tells `emit` what happens as plain data.
import Mocha from 'mocha';

/** `files` maps a title to a function that loads that test file. Each file is a suite, so its hooks apply to it alone. */
export function runMocha(files, { grep, timeout }, emit) {
  const mocha = new Mocha({ grep, timeout, forbidOnly: Boolean(process.env.CI), reporter: function Silent() {} });
  mocha.suite.emit('pre-require', globalThis, undefined, mocha);
  for (const [title, load] of Object.entries(files)) {
    globalThis.describe(title, () => {
      try {
        load();
      } catch (error) {
        emit({ kind: 'fail', path: [title, 'loading the file'], error: explain(error) });
      }
    });
  }
  return new Promise((resolve) => {
    mocha
      .run(() => resolve())
      .on('pass', (test) => emit({ kind: 'pass', path: test.titlePath(), duration: test.duration }))
      .on('pending', (test) => emit({ kind: 'skip', path: test.titlePath() }))
      .on('fail', (test, error) => {
        if (!error.installCommand) return emit({ kind: 'fail', path: test.titlePath(), error: explain(error) });
        const skip = (one) => emit(missingProgramEvent(one.titlePath(), error));
        if (test.type !== 'hook') return skip(test);
        // A hook that throws keeps the rest of its suite from running.
        test.parent.eachTest((one) => !one.state && new RegExp(grep).test(one.fullTitle()) && skip(one));
      });
  });
}

/** The event for a test that could not run because `requireProgram` threw `error`. */
export function missingProgramEvent(path, { message, installCommand }) {
  return { kind: 'missing', path, error: `${message}. To install it: ${installCommand}`, installCommand };
}

function explain(error) {
  if (!(error instanceof Error)) return String(error);
  const stack = error.stack?.includes(error.message) ? error.stack : `${error.message}\n${error.stack}`;
  return error.cause ? `${stack}\nCaused by: ${explain(error.cause)}` : stack;
}
