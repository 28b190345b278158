export interface Example {
  title: string;
  text: string;
}

/** Each is valid as it stands, alone or beside all the others. */
export const examples: Record<"cedar" | "rules", Example[]> = {
  cedar: [
    {
      title: "Cap the rows of a query",
      text: `@id("cap-rows")
@decision("modify")
@cap("limit: 100")
@reason("Agents read at most 100 rows at a time.")
forbid (principal, action == Action::"query", resource);`,
    },
    {
      title: "Drop a field from queries",
      text: `@id("drop-home-address")
@decision("modify")
@dropField("home_address")
@reason("Agents have no need of home addresses.")
forbid (principal, action, resource == Dataset::"payroll");`,
    },
    {
      title: "Ask an admin before a dataset is read",
      text: `@id("approve-payroll")
@decision("step_up")
@approver("admin")
@timeout("4h")
@reason("It reads the payroll.")
forbid (principal, action in Action::"read", resource == Dataset::"payroll");`,
    },
    {
      title: "Wait for office hours",
      text: `// Hours and weekdays are in UTC, and Monday is 1.
@id("office-hours")
@decision("defer")
@until("office hours begin")
@timeout("3d")
forbid (principal, action, resource)
when { context.risk != "low" }
unless { context.weekday <= 5 && context.hour >= 9 && context.hour < 17 };`,
    },
    {
      title: "Keep an agent from a dataset",
      text: `@id("no-payroll-for-helper")
@reason("This agent does not work with the payroll.")
forbid (principal, action, resource == Dataset::"payroll")
when { context.agent == "helper" };`,
    },
    {
      title: "Deny all calls after three denials",
      text: `@id("three-denials")
@reason("Too many of this run's calls were denied. Say what is missing, and stop.")
forbid (principal, action, resource)
when { context.run.denials >= 3 };`,
    },
  ],
  rules: [
    {
      title: "Keep a dataset out of rooms’ text",
      text: `source PAYROLL = file "datasets/payroll"
rule keep-payroll-out-of-rooms:
  block write file "rooms/**" if PAYROLL
  because "a run that has read the payroll may not suggest edits"`,
    },
    {
      title: "Let a dataset go to one host only",
      text: `source CUSTOMER = file "datasets/customers"
rule keep-customers-in:
  block connect endpoint "*" if CUSTOMER unless target "crm.example.com"
  because "customer data goes only to the CRM"`,
    },
    {
      title: "Never read two datasets in one run",
      text: `source SURVEY = file "datasets/survey"
source STAFF = file "datasets/staff"
rule keep-the-survey-anonymous:
  block read file "datasets/*" if SURVEY and STAFF
  because "the survey may not be matched with the staff list"`,
    },
    {
      title: "Read a room before editing it",
      text: `rule read-before-writing:
  block exec "write_room" unless after exec "read_room" exits 0
  because "read the room first"`,
    },
  ],
};
