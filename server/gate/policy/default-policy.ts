/** In force until a workspace's admins save their own. Which cells a call may read is for the grants to say. */
export const DEFAULT_POLICY = `// A call needs a permit. A forbid denies it, or with @decision modifies it, steps it up or defers it.

@id("allow-reads")
permit (principal, action in Action::"read", resource);

@id("allow-asking")
permit (principal, action in Action::"ask", resource);

@id("allow-suggesting")
permit (principal, action in Action::"suggest", resource);

@id("allow-changes")
permit (principal, action in Action::"change", resource);

@id("approve-outside-changes")
@decision("step_up")
@reason("It changes an outside system.")
forbid (principal, action in Action::"change", resource);

@id("approve-risk-after-untrusted-content")
@decision("step_up")
@reason("It is high-risk, and the run has read untrusted outside content.")
forbid (principal, action, resource)
when { context.run.untrusted && ["high", "critical"].contains(context.risk) };

@id("approve-drift")
@decision("step_up")
@reason("It seems unrelated to what was asked.")
forbid (principal, action, resource)
when { context.risk != "low" && context.drift >= 85 };

@id("at-most-five-requests-a-run")
@reason("A run can ask for access at most five times.")
forbid (principal, action in Action::"ask", resource)
when { context.run.sameCalls >= 5 };

@id("at-most-twenty-writes-a-run")
@reason("A run can suggest edits at most twenty times.")
forbid (principal, action in Action::"suggest", resource)
when { context.run.sameCalls >= 20 };
`;
