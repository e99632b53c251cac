"""What signed-in people work from: a case at a glance, the queue, and what needs doing."""
