// Says whether `require` gives the same classes as `import`, once it has used them.
const { Vector } = require("@firn/collections");
const { decode, encode } = require("@firn/collections/codec");

const loaded = decode(encode(Vector.from(["first"])));
import("@firn/collections").then((imported) => {
  console.log(loaded.get(0), loaded instanceof Vector, loaded instanceof imported.Vector);
});
