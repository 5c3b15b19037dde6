//! Reads XMPP-like stanzas from a socket. The root stays open, and each child comes as it ends.

use serde::Deserialize;
use tagnom::{AsyncReader, Error, Event};
use tokio::io::{AsyncRead, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream};

#[derive(Debug, Deserialize, PartialEq)]
struct Message {
    from: String,
    body: String,
}

const SESSION: &str = "<stream xmlns='jabber:client'><presence><show>away</show></presence>\
    <message from='zoë'><body>Fish &amp; chips?</body></message>";

struct Messages<R> {
    reader: AsyncReader<R>,
    /// Kept here and not in the future, so that `next` is as safe to cancel as the reader is.
    is_in_message: bool,
}

impl<R: AsyncRead + Unpin> Messages<R> {
    fn new(input: R) -> Self {
        Self { reader: tagnom::xml::Options::new().async_stream(input), is_in_message: false }
    }

    async fn next(&mut self) -> Result<Option<Message>, Error> {
        while !self.is_in_message {
            let Some((event, _)) = self.reader.next_event().await? else { return Ok(None) };
            self.is_in_message =
                matches!(event, Event::StartElement(name) if name.local_name() == "message");
        }
        let message = self.reader.deserialize_subtree().await;
        self.is_in_message = false;
        message.map(Some)
    }
}

async fn connection() -> std::io::Result<(TcpStream, TcpStream)> {
    let listener = TcpListener::bind("127.0.0.1:0").await?;
    let client = TcpStream::connect(listener.local_addr()?).await?;
    client.set_nodelay(true)?;
    Ok((client, listener.accept().await?.0))
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Error> {
    let (mut client, server) = connection().await?;
    client.write_all(SESSION.as_bytes()).await?;
    let task = tokio::spawn(async { Messages::new(server).next().await });
    println!("{:?}", task.await.map_err(std::io::Error::from)??);
    Ok(())
}

#[tokio::test]
async fn a_stanza_comes_whole_wherever_it_is_cut_and_its_read_cancelled() {
    for cut in 0..SESSION.len() {
        let (mut client, server) = connection().await.unwrap();
        let mut messages = Messages::new(server);
        client.write_all(&SESSION.as_bytes()[..cut]).await.unwrap();
        tokio::time::timeout(std::time::Duration::from_millis(2), messages.next())
            .await
            .unwrap_err();
        client.write_all(&SESSION.as_bytes()[cut..]).await.unwrap();
        assert_eq!(
            messages.next().await.unwrap(),
            Some(Message { from: "zoë".into(), body: "Fish & chips?".into() })
        );
        client.write_all(b"<m a=1/>").await.unwrap();
        assert_eq!(messages.next().await.unwrap_err().hint(), Some("put the value in quotes"));
    }
}
