export interface Packet {
  text: string;
  bytes: number;
  points: number;
  /** What to do once it has been sent, in order. */
  readonly whenSent: (() => void)[];
}

function emptyPacket(): Packet {
  return { text: '', bytes: 0, points: 0, whenSent: [] };
}

/** Packs lines into packets. hot-shots' own buffer calls back before it sends, so it cannot move baselines. */
export class Packer {
  /** Packets that are ready to go, oldest first. */
  readonly ready: Packet[] = [];
  /** How many it has taken in all. */
  points: number = 0;
  private readonly limit: number;
  private open: Packet = emptyPacket();

  constructor(limit: number) {
    this.limit = limit;
  }

  /** Adds one point's lines, which stay together. Returns false if no packet can hold them. */
  add(lines: string, bytes: number): boolean {
    if (bytes > this.limit) return false;
    if (this.open.bytes + 1 + bytes > this.limit) this.seal();
    const { open } = this;
    open.text += open.points === 0 ? lines : `\n${lines}`;
    open.bytes += open.points === 0 ? bytes : bytes + 1;
    open.points++;
    this.points++;
    return true;
  }

  /** Runs `effect` once the point added last has been sent. */
  afterSending(effect: () => void): void {
    this.open.whenSent.push(effect);
  }

  seal(): void {
    if (this.open.points === 0) return;
    this.ready.push(this.open);
    this.open = emptyPacket();
  }
}
