// A queue of four bytes. With OVERRUN defined it accepts a fifth.
module fifo(input clock, input push, input pop, input [7:0] data, output [7:0] front);
  reg [7:0] cells [0:3];
  reg [2:0] head = 0, tail = 0;
  wire [2:0] count = tail - head;
`ifdef OVERRUN
  wire accepts = push;
`else
  wire accepts = push && count != 4;
`endif
  assign front = cells[head[1:0]];

  reg has_written = 0;
  reg [1:0] last_place;
  reg [7:0] last_data;
  always @(posedge clock) begin
    if (accepts) begin
      cells[tail[1:0]] <= data;
      {has_written, last_place, last_data} <= {1'b1, tail[1:0], data};
      tail <= tail + 1;
    end
    if (pop && count != 0) head <= head + 1;
  end

  always @* begin
    assert (count <= 4);
    if (has_written) assert (cells[last_place] == last_data);
  end
endmodule
