import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { deadLinks, deadLinkTags, missingMembers } from "../../scripts/reference/pages.ts";
import { commentProblems, commentWithTable, costIn } from "../../scripts/reference/tables.ts";

function method(name, comment, others = {}) {
  const owner = { owner: "Base", ownerPage: "Inherited.Base", isOnPrototype: true };
  return { name, comment, isMethod: true, ...owner, ...others };
}

function bag(members, comment = "/**\n * A bag.\n *\n * @typeParam T Its items.\n */") {
  const exported = { name: "Bag", entry: ".", comment, members };
  return { ...exported, comment: commentWithTable(exported) };
}

const withExamples = (count) =>
  Array.from({ length: count }, (_, i) => method(`m${i}`, "/**\n * O(1).\n * @example\n */"));

describe("the tables of the reference", () => {
  it("take the cost from the end of the summary alone", () => {
    assertEquals(costIn("/** Adds. O(log n). */"), "O(log n)");
    assertEquals(
      costIn("/**\n * Adds.\n * O(n), or\n * O(1).\n *\n * More.\n */"),
      "O(n), or O(1)",
    );
    assertEquals(costIn("/** Adds in O(1). */"), undefined);
    assertEquals(costIn("/**\n * Adds.\n * @throws {Error} If full. O(1).\n */"), undefined);
  });

  it("group members by cost, between the text and the tags", () => {
    const costs = { map: "O(n)", has: "O(1)", get: "O(1)" };
    const { comment } = bag(Object.keys(costs).map((key) => method(key, `/** ${costs[key]}. */`)));
    const link = (name) => `{@link Inherited.Base.prototype.${name} ${name}}`;
    assertEquals(comment.split("\n").filter((line) => /^ \* [^[]/.test(line)), [
      " * A bag.",
      " * | Cost | Members |",
      " * | --- | --- |",
      ` * | O(1) | ${link("get")}, ${link("has")} |`,
      ` * | O(n) | ${link("map")} |`,
      " * @typeParam T Its items.",
    ]);
  });

  it("replace the table that was there", () => {
    const [few, many] = [withExamples(1), withExamples(2)];
    for (const comment of [undefined, "/** A bag. */"]) {
      assertEquals(bag(many, bag(few, comment).comment), bag(many, comment));
    }
  });
});

describe("the check of the reference", () => {
  const members = withExamples(60);
  const problems = (exported) => commentProblems([exported]).map((text) => text.split(":")[0]);

  it("passes complete comments, and names what others lack", () => {
    assertEquals(problems(bag(members)), []);
    assertEquals(problems(bag(members.slice(1))), ["Only 59 methods have an example"]);
    assertEquals(problems({ ...bag(members.slice(1)), members }), ["The table of Bag is stale"]);
    assertEquals(problems(bag([...members, method("add", "/** Adds. */")])), [
      "Base.add has no cost",
    ]);
    const hidden = method("add", "/** O(1). */", { ownerPage: undefined });
    assertEquals(problems(bag([...members, hidden])), ["Base has no page"]);
  });

  const site = new Map([
    ["~/Bag.html", '<a href="..&#x2F;~&#x2F;Bag.of.html">of</a> <a href="Gone.add.html">add</a>'],
    ["~/Bag.of.html", '<a href="Bag.html#top">Bag</a> <a href="https://example.com/">out</a>'],
  ]);

  it("finds members that have no working link, and tells static ones apart", () => {
    const listing = "# @firn/collections\n\nclass Bag\n  static of(): Bag\n  of(): 1\n  add(): 1\n";
    assertEquals(missingMembers(site, listing), [
      "Bag.of is missing from ~/Bag.html",
      "Bag.add is missing from ~/Bag.html",
    ]);
    assertEquals(missingMembers(site, listing.split("\n  of")[0]), []);
  });

  it("finds dead links", () => {
    assertEquals(deadLinks(site), ["~/Bag.html has a dead link to ~/Gone.add.html"]);
    assertEquals(deadLinkTags(site, "{@linkcode Bag} {@link Bag.of of}"), []);
    assertEquals(deadLinkTags(site, "{@linkcode Gone}").length, 1);
  });
});
