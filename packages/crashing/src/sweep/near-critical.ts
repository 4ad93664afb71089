// The part of a dual network that can matter while the sink moves a certain way.
//
// Nodes with flow are critical. Any other node's float is the least total slack on a path of rules from it to one of
// those, and it stays where it is until the sink has moved that far, whatever flow is sent meanwhile. A forward and a
// backward pass over the rules find all floats, as in the critical path method.
import { nodeOf, startOf } from '../events';
import { type DualNetwork, emptyNetwork, leadingPart } from './dual-network';

/** The last nodes hold the project's own events. */
const PROJECT_NODES = 2;
/** A part takes in this share of the nodes beyond the critical ones, so that it lasts long enough to pay for the passes. */
const SHARE = 0.1;
const SAMPLE_SIZE = 512;

/** Cuts one part after another out of a network, and puts each back before the next. */
export class NearCritical {
  /** Per event of the whole network: its number in the latest part, or -1. */
  readonly partEvent: Int32Array;
  /** Per event and per edge of the latest part: its number in the whole network. */
  readonly wholeEvent: Int32Array;
  private readonly wholeEdge: Int32Array;
  private readonly buffers: DualNetwork;
  private readonly float: Float64Array;
  private readonly shift: Float64Array;

  constructor(
    private readonly whole: DualNetwork,
    private readonly ruleCount: number,
    private readonly tolerance: number,
  ) {
    this.partEvent = new Int32Array(whole.time.length);
    this.wholeEvent = new Int32Array(whole.time.length);
    this.wholeEdge = new Int32Array(whole.head.length);
    this.buffers = emptyNetwork(new Float64Array(whole.time.length), whole.head.length);
    this.float = new Float64Array(whole.time.length / 2);
    this.shift = new Float64Array(whole.time.length / 2);
  }

  /** The next part, and how far the sink may move in it. */
  cutOut(): { part: DualNetwork; reach: number } {
    this.pinCriticalNodes();
    this.dropToEarliest();
    this.measureFloats();
    const reach = this.chooseReach();
    const part = leadingPart(this.buffers, this.chooseEvents(reach), this.chooseEdges(reach));
    this.copyInto(part);
    return { part, reach };
  }

  putBack(part: DualNetwork): void {
    const { whole, wholeEvent, wholeEdge } = this;
    for (let event = 0; event < part.time.length; event++) whole.time[wholeEvent[event]] = part.time[event];
    for (let edge = 0; edge < part.room.length; edge++) {
      whole.room[wholeEdge[edge]] = part.room[edge];
      whole.roomBack[wholeEdge[edge]] = part.roomBack[edge];
    }
  }

  private pinCriticalNodes(): void {
    const { tail, head, roomBack } = this.whole;
    const { float, ruleCount } = this;
    float.fill(Infinity).fill(0, -PROJECT_NODES);
    for (let rule = 0; rule < ruleCount; rule++) {
      if (roomBack[rule] === 0) continue;
      float[nodeOf(tail[rule])] = 0;
      float[nodeOf(head[rule])] = 0;
    }
  }

  /** Gives the other nodes all the float they can have. */
  private dropToEarliest(): void {
    const { tail, head, length, time } = this.whole;
    const { shift, ruleCount } = this;
    shift.set(this.float);
    for (let rule = 0; rule < ruleCount; rule++) {
      const node = nodeOf(head[rule]);
      const most = shift[nodeOf(tail[rule])] + time[head[rule]] - time[tail[rule]] - length[rule];
      if (most < shift[node]) shift[node] = Math.max(0, most);
    }
    for (let event = 0; event < time.length; event++) time[event] -= shift[nodeOf(event)];
  }

  private measureFloats(): void {
    const { tail, head, length, time } = this.whole;
    const { float } = this;
    for (let rule = this.ruleCount - 1; rule >= 0; rule--) {
      const node = nodeOf(tail[rule]);
      const over = float[nodeOf(head[rule])] + time[head[rule]] - time[tail[rule]] - length[rule];
      if (over < float[node]) float[node] = over;
    }
  }

  /** The float below which about `SHARE` of the nodes have one, judged by a sample. */
  private chooseReach(): number {
    const { float } = this;
    const size = Math.min(SAMPLE_SIZE, float.length);
    const sample = new Float64Array(size).fill(Infinity);
    for (let pick = 0; pick < size; pick++) {
      const value = float[Math.floor((pick * float.length) / size)];
      if (value > 2 * this.tolerance) sample[pick] = value;
    }
    return sample.sort()[Math.ceil(SHARE * size)];
  }

  private chooseEvents(reach: number): number {
    const { float, partEvent, wholeEvent } = this;
    let count = 0;
    partEvent.fill(-1);
    for (let node = 0; node < float.length; node++) {
      if (float[node] >= reach) continue;
      for (let event = startOf(node); event < startOf(node + 1); event++) {
        partEvent[event] = count;
        wholeEvent[count++] = event;
      }
    }
    return count;
  }

  private chooseEdges(reach: number): number {
    const { tail, head, length, time } = this.whole;
    const { float, wholeEdge, ruleCount } = this;
    let count = 0;
    for (let edge = 0; edge < head.length; edge++) {
      const ahead = float[nodeOf(head[edge])];
      if (ahead >= reach || float[nodeOf(tail[edge])] >= reach) continue;
      if (edge >= ruleCount || ahead + time[head[edge]] - time[tail[edge]] - length[edge] < reach) {
        wholeEdge[count++] = edge;
      }
    }
    return count;
  }

  private copyInto(part: DualNetwork): void {
    const { whole, partEvent, wholeEvent, wholeEdge } = this;
    for (let event = 0; event < part.time.length; event++) part.time[event] = whole.time[wholeEvent[event]];
    for (let edge = 0; edge < part.head.length; edge++) {
      const original = wholeEdge[edge];
      part.tail[edge] = partEvent[whole.tail[original]];
      part.head[edge] = partEvent[whole.head[original]];
      part.length[edge] = whole.length[original];
      part.room[edge] = whole.room[original];
      part.roomBack[edge] = whole.roomBack[original];
    }
  }
}
