// A process that is exiting cannot wait for its channel, which takes only so much at once and may be
// closed already. It leaves the batches that are not yet acknowledged in a file, for its parent.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Batch, demand, type Hello } from './messages.js';

function pathOf({ folder, session }: Hello): string {
  return join(folder, `scopemetrics-${session}`);
}

export function writePartingFile(hello: Hello, batches: readonly Batch[]): void {
  const lines = batches.map(({ number, text }: Batch): string => `${number} ${text}\n`);
  writeFileSync(pathOf(hello), lines.join(''), { flag: 'wx', mode: 0o600 });
}

/** Reads and deletes the file. Gives `undefined` if there is none. */
export function takePartingFile(hello: Hello): Batch[] | undefined {
  let content: string;
  try {
    content = readFileSync(pathOf(hello), 'utf8');
  } catch (error) {
    if (/^ENO(ENT|TDIR)$/.test(Object(error).code)) return undefined;
    throw error;
  }
  rmSync(pathOf(hello), { force: true });
  // What follows the last line break was cut short.
  const lines = content.split('\n').slice(0, -1);
  return lines.map((line: string): Batch => {
    const space = line.indexOf(' ');
    demand(space > 0, 'a numbered batch');
    return { number: Number(line.slice(0, space)), text: line.slice(space + 1) };
  });
}
