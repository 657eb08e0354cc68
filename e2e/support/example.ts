import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { repositoryRoot, stop } from './net.js';

export const examplePath = join(repositoryRoot, 'examples/dist/word-count/main.js');
export const sampleText = join(repositoryRoot, 'LICENSE');
/** What `wc -w` says of it. */
export const sampleWords = 170;

/** Runs what `npm start` runs, until the test ends. */
export async function startExample(...args: string[]) {
  const child = spawn(process.execPath, [
    examplePath,
    sampleText,
    '--port',
    '0',
    '--dashboard',
    '0',
    ...args,
  ]);
  onTestFinished(() => stop(child));
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (chunk) => {
      output += chunk;
    });
  }
  await vi.waitFor(() => expect(output).toContain('Ctrl-C'), { timeout: 30_000 });
  return {
    child,
    output,
    urlOf: (label: string) => new RegExp(`^${label} +(http\\S+)`, 'm').exec(output)[1],
  };
}
