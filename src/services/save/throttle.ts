import type { CallFailure } from '../failure';
import type { EditBatch } from './parcel';

const FIRST_BATCH = 250;
/** A hosted layer's usual limit on records. With positions, the characters run out first. */
const LARGEST_BATCH = 2000;
const LARGEST_BATCH_CHARACTERS = 1_000_000;
const MOST_IN_FLIGHT = 4;
const TIMEOUT_CODES = [0, 408, 504];
const TOO_LARGE = 413;
/** Slowly, since each timeout costs a minute or two. */
const REGROWTH = 1.05;
/** A shorter request does not fail for its length. */
const LEAST_CHARACTERS = 30_000;

/** How much a save asks of a server at once. It starts with one small batch, grows with success and yields to trouble. */
export class Throttle {
  parcels = FIRST_BATCH;
  characters: number;
  inFlight = 1;
  private mostInFlight = MOST_IN_FLIGHT;

  constructor(private mostCharacters = LARGEST_BATCH_CHARACTERS) {
    this.characters = mostCharacters;
  }

  speedUp(): void {
    this.parcels = Math.min(LARGEST_BATCH, 2 * this.parcels);
    this.characters = Math.min(this.mostCharacters, REGROWTH * this.characters);
    this.inFlight = Math.min(this.mostInFlight, 2 * this.inFlight);
  }

  slowDown({ adds }: EditBatch, { code, retryAfterMs }: CallFailure): void {
    this.inFlight = 1;
    if (code === 429 || retryAfterMs) this.mostInFlight = Math.max(1, this.mostInFlight - 1);
    const half = Math.max(LEAST_CHARACTERS, adds.length / 2);
    if (code === TOO_LARGE) this.mostCharacters = Math.min(this.mostCharacters, half);
    if (code === TOO_LARGE || TIMEOUT_CODES.includes(code)) this.characters = Math.min(this.characters, half);
  }

  halve({ parcels }: EditBatch): void {
    this.parcels = Math.min(this.parcels, Math.ceil(parcels.length / 2));
  }
}
