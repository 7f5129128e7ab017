"""Speed and memory, each beside its baseline in the same run. Linux only, since it reads /proc."""
