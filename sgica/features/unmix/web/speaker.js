// Plays one sound at a time, and only when asked.

const LOUDNESS = 0.07; // every sound's root mean square, where 1 is full scale: −23 dB
const CEILING = 0.35; // no sample goes beyond this
const FADE = 0.02; // seconds at each end, against clicks

/** `spread` is the sound's own root mean square. A sensor that was emptied stays quieter. */
/** @type {(samples: Float32Array, spread: number, rate: number) => Float32Array} */
function levelled(samples, spread, rate) {
  const own = Math.sqrt(samples.reduce((sum, value) => sum + value ** 2, 0) / samples.length);
  const gain = LOUDNESS / (Math.max(own, spread) || 1);
  return samples.map((value, t) => {
    const fade = Math.min(1, Math.min(t, samples.length - 1 - t) / (FADE * rate));
    return fade * Math.min(Math.max(gain * value, -CEILING), CEILING);
  });
}

export class Speaker {
  /** @type {AudioContext | undefined} */
  context;
  stop = () => {};

  /** @type {(samples: Float32Array, spread: number, rate: number, onEnd: () => void) => void} */
  play(samples, spread, rate, onEnd) {
    this.stop();
    this.context ??= new AudioContext();
    this.context.resume();
    const buffer = this.context.createBuffer(1, samples.length, rate);
    buffer.getChannelData(0).set(levelled(samples, spread, rate));
    const voice = new AudioBufferSourceNode(this.context, { buffer });
    this.stop = () => {
      this.stop = () => {};
      voice.onended = null;
      voice.stop();
      onEnd();
    };
    voice.onended = this.stop;
    voice.connect(this.context.destination);
    voice.start();
  }

  close() {
    this.stop();
    this.context?.close();
    this.context = undefined;
  }
}
