// Reads what packing.py writes.

/** @type {Record<string, new (buffer: ArrayBuffer, start: number, length: number) => unknown>} */
const ARRAYS = {
  int8: Int8Array,
  int16: Int16Array,
  int32: Int32Array,
  uint8: Uint8Array,
  uint16: Uint16Array,
  uint32: Uint32Array,
  float32: Float32Array,
  float64: Float64Array,
};

/** @param {Uint8Array} packed @returns {any} */
export function unpack(packed) {
  const { buffer } = new Uint8Array(packed); // a copy, which is aligned and keeps no larger message alive
  const length = new DataView(buffer).getUint32(0, true);

  /** A reviver would be called for each of a million names. @param {any} value @returns {any} */
  function restored(value) {
    if (value.$array) {
      const [type, start, count] = value.$array;
      return new ARRAYS[type](buffer, 4 + length + start, count);
    }
    for (const key of Array.isArray(value) ? value.keys() : Object.keys(value)) {
      if (value[key] && typeof value[key] === "object") value[key] = restored(value[key]);
    }
    return value;
  }
  return restored(JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, 4, length))));
}
