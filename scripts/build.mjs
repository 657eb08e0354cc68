// Compiles the packages, and assembles the root package from their output.
//   node scripts/build.mjs               every package, then the examples and benchmarks
//   node scripts/build.mjs --packages    every package
//   node scripts/build.mjs core bench    only those named
// It needs no workspace links, because npm runs it when it installs from git.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const typescript = createRequire(import.meta.url).resolve('typescript/package.json');
const tsc = join(dirname(typescript), JSON.parse(readFileSync(typescript, 'utf8')).bin.tsc);

// In dependency order: core, the reporters, then node, which loads reporters by name.
const reporters = readdirSync(join(root, 'packages')).filter((name) => name.startsWith('reporter-'));
const packages = ['core', ...reporters, 'node'].filter((name) => existsSync(join(root, 'packages', name)));
const programs = ['examples', 'bench'].filter((name) => existsSync(join(root, name, 'tsconfig.json')));

/**
 * @param {string} folder
 * @returns {string[]} every file below the folder, relative to it
 */
function filesBelow(folder) {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)));
}

/**
 * @param {string} path
 * @param {string | Buffer} content
 * @returns {void}
 */
function write(path, content) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
}

/**
 * Runs every tsconfig of a folder; code for the browser has its own.
 * @param {string} folder
 * @returns {void}
 */
function compile(folder) {
  for (const config of readdirSync(folder).filter((name) => /^tsconfig.*\.json$/.test(name))) {
    const { status } = spawnSync(process.execPath, [tsc, '-p', join(folder, config)], { stdio: 'inherit' });
    if (status !== 0) process.exitCode = 1;
  }
}

/**
 * Points a file's imports of sibling packages at their copies inside the root package.
 * @param {string} source
 * @param {string} path where the file is going
 * @returns {string}
 */
function withRelativeImports(source, path) {
  const specifier = /(from |import\()(['"])@scopemetrics\/([\w/-]+)\2/g;
  return source.replace(specifier, (_match, keyword, quote, name) => {
    const target = relative(dirname(path), join(root, 'dist', name, 'index.js')).replaceAll(sep, '/');
    return `${keyword}${quote}${target.startsWith('.') ? target : `./${target}`}${quote}`;
  });
}

/**
 * @param {string} name
 * @returns {void}
 */
function buildPackage(name) {
  const folder = join(root, 'packages', name);
  compile(folder);
  for (const asset of filesBelow(join(folder, 'src')).filter((file) => !/\.[cm]?ts$/.test(file))) {
    write(join(folder, 'dist', asset), readFileSync(join(folder, 'src', asset)));
  }
  for (const file of filesBelow(join(folder, 'dist'))) {
    const content = readFileSync(join(folder, 'dist', file));
    const path = join(root, 'dist', name, file);
    write(path, /\.[cm]?[jt]s$/.test(file) ? withRelativeImports(content.toString(), path) : content);
  }
}

const asked = process.argv.slice(2);
const everyPackage = asked.length === 0 || asked.includes('--packages');
if (everyPackage) {
  // Output of deleted source files must not be shipped.
  for (const folder of ['.', ...packages.map((name) => `packages/${name}`)]) {
    rmSync(join(root, folder, 'dist'), { recursive: true, force: true });
  }
}
for (const name of packages) if (everyPackage || asked.includes(name)) buildPackage(name);
for (const name of programs) if (asked.length === 0 || asked.includes(name)) compile(join(root, name));
