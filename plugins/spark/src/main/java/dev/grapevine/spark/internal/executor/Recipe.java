package dev.grapevine.spark.internal.executor;

import java.io.Serializable;
import java.util.List;
import org.apache.spark.broadcast.Broadcast;

/**
 * What fixes the samples of a pool.
 *
 * @param code the names of the files that hold the classes of the sampler's plugin
 * @param sampler serialized apart, since Spark's class loader does not know the plugin, and
 *     broadcast, since it may hold a table over the nodes and serves many jobs
 */
public record Recipe(
    Broadcast<GraphParcel> graph,
    List<String> code,
    Broadcast<byte[]> sampler,
    long randomSeed,
    String pool)
    implements Serializable {}
