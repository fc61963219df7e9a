// Real language servers and their tools, for integration tests in a scenario that has `"servers": true`.
// They read their usual configuration files in the workspace. UI tests and benchmarks use the commands `servers.start`
// and `servers.stop`, with the same arguments.
import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { needs } from './programs';

export type ServerName = 'eslint' | 'basedpyright' | 'bash' | 'biome' | 'clangd' | 'ruff';
export type ToolName = 'eslint' | 'basedpyright' | 'shellcheck' | 'biome' | 'clang-tidy' | 'ruff';

/** Skips the test if the server, or the tool behind it, is missing. The other servers come from npm. */
export function needsServer(context: Mocha.Context, name: ServerName): void {
  const programs = { bash: ['shellcheck'], clangd: ['clangd', 'clang-tidy'], ruff: ['ruff'] }[name];
  if (programs) needs(context, ...programs);
}

interface StartOptions {
  /** Holds the start back for this many milliseconds, to make a slow server. */
  delay?: number;
}

interface Servers {
  start(name: ServerName, options?: StartOptions): Promise<void>;
  stop(name?: ServerName): Promise<void>;
  runTool(name: ToolName, args: string[], cwd: string): Promise<string>;
}

async function servers(): Promise<Servers> {
  const extension = vscode.extensions.getExtension<Servers>('marker-workbench.servers');
  assert.ok(extension, 'The scenario needs "servers": true');
  return extension.activate();
}

/** Resolves when the client has started, or at once with a `delay`. Every start is a cold one. */
export async function startServer(name: ServerName, options?: StartOptions): Promise<void> {
  await (await servers()).start(name, options);
}

/** Also removes the server's diagnostics, or cancels a delayed start. */
export async function stopServer(name: ServerName): Promise<void> {
  await (await servers()).stop(name);
}

export async function stopServers(): Promise<void> {
  await (await servers()).stop();
}

/** Runs a tool's own command and returns its standard output, whatever its exit code. */
export async function runTool(name: ToolName, args: string[], cwd: string): Promise<string> {
  return (await servers()).runTool(name, args, cwd);
}
