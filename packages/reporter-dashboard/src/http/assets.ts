import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { failure } from './answers.js';
import type { Answer } from './types.js';

const TYPES: Readonly<Record<string, string>> = {
  html: 'text/html; charset=utf-8',
  js: 'text/javascript; charset=utf-8',
  css: 'text/css; charset=utf-8',
  svg: 'image/svg+xml',
};

const FROM_UPLOT: ReadonlyMap<string, string> = new Map([
  ['uplot.js', 'uplot/dist/uPlot.iife.min.js'],
  ['uplot.css', 'uplot/dist/uPlot.min.css'],
]);

export const PAGE: string = 'index.html';

/** No slash, dot or escape can pass, so a name cannot leave the page's folder. */
export function isAssetName(name: string): boolean {
  return /^[a-z-]{1,40}\.(js|css|svg)$/.test(name);
}

/** Files are found and read for each request, so nothing is held while nobody looks. */
export async function asset(name: string): Promise<Answer> {
  try {
    const specifier = FROM_UPLOT.get(name);
    const folder = '../page/';
    const file = specifier
      ? createRequire(import.meta.url).resolve(specifier)
      : new URL(folder + name, import.meta.url);
    const type = TYPES[name.slice(name.lastIndexOf('.') + 1)] as string;
    return { status: 200, headers: { 'content-type': type }, body: await readFile(file, 'utf8') };
  } catch {
    // The error is not passed on, since it holds a path of this machine.
    if (name !== PAGE) return failure(404, 'no such file');
    return failure(
      500,
      "the page's files cannot be read; if the application is bundled, keep scopemetrics external",
    );
  }
}
