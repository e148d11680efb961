// The body of an answer that may have to be rewritten, as it arrives.
import { EventEmitter, once } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { PassThrough, Transform } from 'node:stream';
import { setImmediate as afterIo, setTimeout as sleep } from 'node:timers/promises';
import { createBrotliDecompress, createGunzip, createInflate } from 'node:zlib';
import { Decompress } from 'fzstd';
import { MAX_SCRIPT_BYTES } from '../../rewrite/scan/parse.js';

/** Node has none before version 22. */
function createZstdDecompress(): Transform {
  const zstd = new Decompress((bytes) => stream.push(Buffer.from(bytes)));
  function take(chunk: Uint8Array, isLast: boolean, done: (error?: Error) => void): void {
    try {
      zstd.push(chunk, isLast);
      done();
    } catch (error) {
      done(error as Error);
    }
  }
  const stream: Transform = new Transform({
    transform: (chunk, _, done) => take(chunk, false, done),
    flush: (done) => take(new Uint8Array(), true, done),
  });
  return stream;
}

const DECODERS = new Map<string, () => Transform>([
  ['identity', () => new PassThrough()],
  ['gzip', createGunzip],
  ['deflate', createInflate],
  ['br', createBrotliDecompress],
  ['zstd', createZstdDecompress],
]);

export class Body {
  /** It is `unreadable` if it is too large, cannot be decoded, or was cut off. */
  state: 'arriving' | 'whole' | 'unreadable' = 'arriving';
  private readonly raw: Buffer[] = [];
  private decoded: Buffer[] = [];
  private readonly sizes = { raw: 0, decoded: 0 };
  private readonly decoder: Transform;
  private readonly changes = new EventEmitter();
  private readonly ended = once(this.changes, 'end');

  constructor(private readonly message: IncomingMessage) {
    const { 'content-encoding': encoding = 'identity', 'content-length': length } = message.headers;
    const createDecoder = DECODERS.get(encoding.toLowerCase());
    this.decoder = createDecoder?.() ?? new PassThrough();
    if (!createDecoder || Number(length) > MAX_SCRIPT_BYTES) {
      this.state = 'unreadable';
      return;
    }
    message.on('data', this.keepRaw).on('close', () => message.complete || this.end('unreadable'));
    message.pipe(this.decoder).on('data', this.keepDecoded);
    this.decoder.on('end', () => this.end('whole')).on('error', () => this.end('unreadable'));
  }

  /** All that has come so far, decoded. */
  get bytes(): Buffer {
    if (this.decoded.length !== 1) this.decoded = [Buffer.concat(this.decoded)];
    return this.decoded[0] as Buffer;
  }

  /** Each of these three also ends when no more will come. */
  async longerThan(length: number): Promise<void> {
    while (this.state === 'arriving' && this.sizes.decoded <= length) await once(this.changes, 'change');
  }

  /** Gives nothing for a body that is unreadable. */
  async whole(): Promise<Buffer | undefined> {
    await this.longerThan(Infinity);
    return this.state === 'whole' ? this.bytes : undefined;
  }

  /** Waits until the site has been silent for `ms`, but at most three times as long. */
  async pause(ms: number): Promise<void> {
    for (let round = 0, size = -1; round < 3 && size < this.sizes.decoded && this.state === 'arriving'; round++) {
      size = this.sizes.decoded;
      // If we were busy ourselves, more may be waiting to be read.
      await Promise.race([this.ended, sleep(ms).then(() => afterIo())]);
    }
  }

  /** Sends all of it, as the site has. */
  passAsItCame(response: ServerResponse): void {
    this.message.unpipe(this.decoder).off('data', this.keepRaw);
    this.decoder.destroy();
    for (const chunk of this.raw) response.write(chunk);
    this.message.pipe(response);
  }

  /** Sends the rest of it, decoded. */
  passFrom(position: number, response: ServerResponse): void {
    response.write(this.bytes.subarray(position));
    if (this.decoder.errored) response.destroy();
    this.message.off('data', this.keepRaw).resume();
    this.decoder.off('data', this.keepDecoded).pipe(response);
    this.decoder.on('error', () => response.destroy());
  }

  private readonly keepRaw = (chunk: Buffer): void => this.keep('raw', chunk);
  private readonly keepDecoded = (chunk: Buffer): void => this.keep('decoded', chunk);

  private keep(form: 'raw' | 'decoded', chunk: Buffer): void {
    this[form].push(chunk);
    this.sizes[form] += chunk.length;
    if (this.sizes[form] > MAX_SCRIPT_BYTES) this.end('unreadable');
    else this.changes.emit('change');
  }

  private end(state: Body['state']): void {
    if (this.state === 'arriving') this.state = state;
    this.message.pause();
    this.decoder.pause();
    this.changes.emit('end');
    this.changes.emit('change');
  }
}
