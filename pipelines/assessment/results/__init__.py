"""What an assessment reports of the gate as it is today: its members, load cases, hoist and collapse."""
