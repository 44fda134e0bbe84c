"""The groups under which the engines look for designs and matrices."""
