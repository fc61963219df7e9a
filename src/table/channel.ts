import type { FromTable, ToTable } from '../core/presentation/table/protocol';

declare function acquireVsCodeApi(): { postMessage(message: FromTable): void };

const vscode = acquireVsCodeApi();

export function send(message: FromTable): void {
  vscode.postMessage(message);
}

export function listen(receive: (message: ToTable) => void): void {
  window.addEventListener('message', ({ data }: MessageEvent<ToTable>) => receive(data));
}
