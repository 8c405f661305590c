// Encodes q[2] in Steane's code. The other six start as |0>.
// Counted from 1, the qubits are the positions of a Hamming code, whose parity bits stand at 1, 2 and 4.
OPENQASM 3;
include "stdgates.inc";

qubit[7] q;

cx q[2], q[{4, 5}];
for int parity in {1, 2, 4} {
  h q[parity - 1];
  for int position in [parity + 1:7] {
    if ((position & parity) != 0) cx q[parity - 1], q[position - 1];
  }
}
