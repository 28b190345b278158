import { PrismaPg } from "@prisma/adapter-pg";

type Adapter = Awaited<ReturnType<PrismaPg["connect"]>>;
type Transaction = Awaited<ReturnType<Adapter["startTransaction"]>>;

function takeTurns(transaction: Transaction): Transaction {
  let last: Promise<unknown> = Promise.resolve();
  let hasEnded = false;
  function inTurn<Query, Result>(send: (query: Query) => Promise<Result>): (query: Query) => Promise<Result> {
    return (query) => {
      const sent = last.then(() => {
        // After a timeout, the connection may be in another workspace's transaction by now (P1).
        if (hasEnded) throw new Error("The transaction has ended.");
        return send(query);
      });
      last = sent.catch(() => undefined);
      return sent;
    };
  }
  transaction.queryRaw = inTurn(transaction.queryRaw.bind(transaction));
  transaction.executeRaw = inTurn(transaction.executeRaw.bind(transaction));
  for (const end of ["commit", "rollback"] as const) {
    const release = transaction[end].bind(transaction);
    transaction[end] = () => {
      hasEnded = true;
      return release();
    };
  }
  return transaction;
}

/** Prisma asks for all the relations of a row at once, and pg is to stop queueing the statements of one connection. */
export class OneAtATimePg extends PrismaPg {
  override async connect(): Promise<Adapter> {
    const adapter = await super.connect();
    const start = adapter.startTransaction.bind(adapter);
    adapter.startTransaction = async (isolation) => takeTurns(await start(isolation));
    return adapter;
  }
}
