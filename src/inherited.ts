import type { FrozenMap } from "./collection/map/frozen.ts";
import type { MapReads } from "./collection/map/reads.ts";
import type { TransientMap } from "./collection/map/transient.ts";
import type { RaggedReads } from "./collection/ragged/reads.ts";
import type { FrozenWrites, TransientWrites } from "./collection/ragged/writes.ts";
import type { SequenceReads } from "./collection/sequence_reads.ts";
import type {
  FrozenGenerational,
  FrozenIssuing,
  TransientGenerational,
  TransientIssuing,
} from "./keyed/issuing.ts";
import type { FrozenKeyed, TransientKeyed } from "./keyed/keyed.ts";
import type { OffsetList } from "./offsets/offsets.ts";
import type { VectorReads } from "./vector/vector_reads.ts";

/**
 * The base types that the collections inherit methods from. They are here only so that those
 * methods have pages in the reference. Do not name them in code: any release may rearrange them.
 */
export declare namespace Inherited {
  export type {
    FrozenGenerational,
    FrozenIssuing,
    FrozenKeyed,
    FrozenMap,
    FrozenWrites,
    MapReads,
    OffsetList,
    RaggedReads,
    SequenceReads,
    TransientGenerational,
    TransientIssuing,
    TransientKeyed,
    TransientMap,
    TransientWrites,
    VectorReads,
  };
}
