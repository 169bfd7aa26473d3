"""Chooses the seeds of a NetworkX graph. Usage: client.py [HOST:PORT]"""

import json
import sys

import grpc
import networkx as nx
from google.protobuf.json_format import ParseDict
from grapevine.v1 import file_pb2, file_pb2_grpc, solver_pb2, solver_pb2_grpc

GOOD_ENOUGH = 0.9
CHUNK = 1 << 20

address = sys.argv[1] if len(sys.argv) > 1 else "localhost:50051"
with grpc.insecure_channel(address, [("grpc.max_receive_message_length", -1)]) as channel:
    files = file_pb2_grpc.FileServiceStub(channel)
    solvers = solver_pb2_grpc.SolverServiceStub(channel)

    for solver in solvers.ListSolvers(solver_pb2.ListSolversRequest()).solvers:
        print(f"{solver.family}: {solver.summary}")

    # Node-link JSON keeps the direction, the names, the weights and the node attributes.
    data = json.dumps(nx.node_link_data(nx.les_miserables_graph())).encode()
    chunks = (data[start : start + CHUNK] for start in range(0, len(data), CHUNK))
    uploaded = files.UploadFile(file_pb2.UploadFileRequest(chunk=chunk) for chunk in chunks)

    def solve(parameters):
        graph = {"file": {"sha256": uploaded.sha256}, "probability": "normalized"}
        problem = {"family": "im", "graph": graph, "parameters": parameters}
        request = {"problem": problem, "options": {"targetRatio": 0.999}}
        return solvers.Solve(ParseDict(request, solver_pb2.SolveRequest()))

    updates = solve({"k": {"number": 3}})
    for best in (update.result for update in updates if update.HasField("result")):
        print(f"at least {best.objective.lower:.1f}, optimum at most {best.optimum_upper_bound:.1f}")
        if best.certified_ratio >= GOOD_ENOUGH:
            updates.cancel()  # Each result is a complete answer, so we keep this one.
            break
    print(f"seeds: {[pick.node for pick in best.selection]}, ratio {best.certified_ratio:.3f}")

    try:
        list(solve({"k": {"number": 3}, "exclude": {"nodes": {"ids": ["Valjeen"]}}}))
    except grpc.RpcError as error:
        reason = dict(error.trailing_metadata()).get("grapevine-reason", error.code().name)
        print(f"refused, {reason}: {error.details()}")
