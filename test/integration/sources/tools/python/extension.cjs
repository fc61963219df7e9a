// Stands in for the Python extension, with the one part of its API that we use.
exports.activate = () => ({
  environments: { getActiveEnvironmentPath: ({ fsPath }) => ({ path: `${fsPath}/elsewhere/bin/python` }) },
});
