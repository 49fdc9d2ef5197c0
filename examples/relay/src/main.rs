//! A client and a server speak two versions of one schema. The server has the older one, and sends each message
//! back with one more hop. With `open = true`, what it does not know passes through it unchanged.

use std::net::SocketAddr;

use cddl_runtime::{Limits, SequenceCodec};
use futures_util::{SinkExt, TryStreamExt};
use tokio::net::{TcpListener, TcpStream};
use tokio_util::codec::Framed;

mod v1 {
    cddl_macro::include_cddl!("schema/v1.cddl", edition = 2, open = true);
}

mod v2 {
    cddl_macro::include_cddl!("schema/v2.cddl", edition = 2);
}

type Outcome = Result<(), Box<dyn std::error::Error + Send + Sync>>;

/// A peer is not trusted to keep its messages small.
const LIMITS: Limits = Limits::new().size(64 << 10).memory(1 << 20);

async fn old_server(listener: TcpListener) -> Outcome {
    let (socket, _) = listener.accept().await?;
    let mut client = Framed::new(socket, SequenceCodec::<v1::Message>::with_limits(LIMITS));
    while let Some(mut message) = client.try_next().await? {
        match &message.event {
            v1::Event::Reading(reading) => {
                println!("server: {} is at {} °C", reading.sensor, reading.celsius);
                for (key, value) in &reading.extra {
                    println!("server: passing on the member {key}: {value}");
                }
            }
            v1::Event::Alarm(alarm) => println!("server: alarm at {}", alarm.sensor),
            v1::Event::Unknown(event) => println!("server: passing on the event {event}"),
        }
        message.hops += 1;
        client.send(message).await?;
    }
    Ok(())
}

async fn new_client(address: SocketAddr) -> Outcome {
    let socket = TcpStream::connect(address).await?;
    let mut server = Framed::new(socket, SequenceCodec::<v2::Message>::with_limits(LIMITS));
    let events = [
        v2::Event::Alarm(v2::Alarm::new("cellar")),
        v2::Event::Reading(v2::Reading::new("roof", 21).with_humidity(40)),
        v2::Event::Battery(v2::Battery::new("roof", 15)),
    ];
    for event in events {
        server.send(v2::Message { hops: 0, event: event.clone() }).await?;
        let reply = server.try_next().await?.ok_or("the server has hung up")?;
        assert_eq!(reply, v2::Message { hops: 1, event });
        println!("client: got back {:?}", reply.event);
    }
    Ok(())
}

fn main() -> Outcome {
    tokio::runtime::Builder::new_current_thread().enable_io().build()?.block_on(async {
        let listener = TcpListener::bind("127.0.0.1:0").await?;
        let address = listener.local_addr()?;
        let server = tokio::spawn(old_server(listener));
        new_client(address).await?;
        server.await?
    })
}
