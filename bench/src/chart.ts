import { OURS } from './libraries/index.js';
import { type Result, ratioOf, rounded } from './results.js';

const [WIDTH, LABEL_WIDTH, BAR_WIDTH, ROW_HEIGHT, TOP]: readonly [number, number, number, number, number] = [
  860, 270, 330, 44, 16,
];

function bar(y: number, share: number, colour: string, text: string): string {
  const width = Math.max(2, share * BAR_WIDTH).toFixed(1);
  return `<rect x="${LABEL_WIDTH}" y="${y}" width="${width}" height="14" fill="${colour}"/><text x="${LABEL_WIDTH + Number(width) + 6}" y="${y + 11}">${text}</text>`;
}

/** Our figure beside the best peer's, each row on its own scale. */
export function chart(results: readonly Result[]): string {
  const compared = results.filter((result: Result): boolean => ratioOf(result) !== undefined);
  const rows = compared.map(({ title, unit, values }: Result, index: number): string => {
    const { [OURS]: ours = NaN, ...peers } = values;
    const [peer, best] = Object.entries(peers).reduce((a, b) => (a[1] <= b[1] ? a : b));
    const [y, longest] = [TOP + index * ROW_HEIGHT, Math.max(ours, best)];
    return [
      `<text x="${LABEL_WIDTH - 10}" y="${y + 19}" text-anchor="end">${title}</text>`,
      bar(y, ours / longest, '#1f6feb', `${rounded(ours)} ${unit}, ${OURS}`),
      bar(y + 16, best / longest, '#afb8c1', `${rounded(best)} ${unit}, ${peer}`),
    ].join('');
  });
  const height = TOP + rows.length * ROW_HEIGHT;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" width="${WIDTH}" font-family="sans-serif" font-size="12" fill="#1f2328">`,
    '<title>scopemetrics beside the best peer; shorter is better</title>',
    `<rect width="${WIDTH}" height="${height}" fill="#fff"/>`,
    ...rows,
    '</svg>\n',
  ].join('\n');
}
