package pipeline

import (
	"runtime/debug"

	fnpb "github.com/apache/beam/sdks/v2/go/pkg/beam/model/fnexecution_v1"
	"google.golang.org/grpc/encoding"
	grpcproto "google.golang.org/grpc/encoding/proto"
	"google.golang.org/grpc/mem"
	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"
)

func init() { encoding.RegisterCodecV2(codec{encoding.GetCodecV2(grpcproto.Name)}) }

// A codec is gRPC's own, but copies the elements from the runner once and not twice. One message may hold a whole
// range or several, and each copy takes memory that is new to the process.
type codec struct{ encoding.CodecV2 }

func (c codec) Unmarshal(frames mem.BufferSlice, v any) error {
	elements, ok := v.(*fnpb.Elements)
	if !ok {
		return c.CodecV2.Unmarshal(frames, v)
	}
	elements.Reset()
	return unmarshalExcept("data", join(frames), elements, func(wire []byte) error {
		data := new(fnpb.Elements_Data)
		elements.Data = append(elements.Data, data)
		return unmarshalExcept("data", wire, data, func(payload []byte) error {
			data.Data = payload
			return nil
		})
	})
}

// join makes one buffer of a message's frames. It gives those of a large message back to the system as it goes, so
// that the message is in memory once and not twice.
func join(frames mem.BufferSlice) []byte {
	const step = 32 << 20
	if frames.Len() < 2*step {
		return frames.Materialize()
	}
	debug.FreeOSMemory() // Go then need not clear the buffer, which would touch all of it at once.
	joined, freed := make([]byte, 0, frames.Len()), 0
	for i, frame := range frames {
		joined = append(joined, frame.ReadOnlyData()...)
		frames[i] = mem.SliceBuffer(nil) // The collector takes it, and not gRPC's pool.
		if len(joined)-freed >= step {
			debug.FreeOSMemory()
			freed = len(joined)
		}
	}
	return joined
}

// unmarshalExcept merges the wire form into a message, but leaves each value of the named field to take, uncopied.
func unmarshalExcept(field protoreflect.Name, wire []byte, m proto.Message, take func([]byte) error) error {
	except := m.ProtoReflect().Descriptor().Fields().ByName(field).Number()
	for len(wire) > 0 {
		number, kind, n := protowire.ConsumeField(wire)
		if n < 0 {
			return protowire.ParseError(n)
		}
		var err error
		if number == except && kind == protowire.BytesType {
			_, _, tag := protowire.ConsumeTag(wire)
			value, _ := protowire.ConsumeBytes(wire[tag:])
			err = take(value)
		} else {
			err = proto.UnmarshalOptions{Merge: true}.Unmarshal(wire[:n], m)
		}
		if err != nil {
			return err
		}
		wire = wire[n:]
	}
	return nil
}
