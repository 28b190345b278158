import { fixedSite } from "../../platform/site";
import { type Health, healthOf } from "./check";
import { examine } from "./examine";
import { thisServer } from "./report-self";

export async function readHealth(): Promise<Health> {
  const { machine, databaseUrl, beat } = thisServer();
  await beat();
  return healthOf((await examine(databaseUrl, { ...machine, mail: fixedSite().mail })).checks);
}
